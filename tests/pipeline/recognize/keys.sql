CREATE EXTENSION citext;
CREATE TABLE account (
    id integer PRIMARY KEY,
    email citext UNIQUE,
    name text,
    gone boolean,
    stay tsrange,
    CONSTRAINT alone EXCLUDE USING gist (stay WITH &&),
    CONSTRAINT late UNIQUE (name, gone) DEFERRABLE
);
CREATE UNIQUE INDEX folded ON account (id, lower(name)) WHERE NOT gone;
CREATE UNIQUE INDEX hashed ON account (md5(name));
CREATE UNIQUE INDEX prefixed ON account (name text_pattern_ops);
COMMENT ON CONSTRAINT account_email_key ON account IS '@message that address is taken';

CREATE TABLE entry (id integer PRIMARY KEY, account integer REFERENCES account MATCH FULL) PARTITION BY LIST (id);
CREATE TABLE first (id integer NOT NULL, account integer CONSTRAINT renamed REFERENCES account MATCH FULL);
ALTER TABLE entry ATTACH PARTITION first FOR VALUES IN (1, 2);
