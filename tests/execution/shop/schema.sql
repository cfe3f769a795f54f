CREATE EXTENSION citext;

-- No validator can tell what this does.
CREATE FUNCTION is_allowed(text) RETURNS boolean IMMUTABLE STRICT LANGUAGE plpgsql AS $$
BEGIN
    FOR attempt IN 1..1 LOOP
        RETURN $1 <> 'banned';
    END LOOP;
END $$;

CREATE DOMAIN word AS text CONSTRAINT word_is_allowed CHECK (is_allowed(VALUE));
CREATE DOMAIN short_word AS word CONSTRAINT short_word_is_short CHECK (char_length(VALUE) <= 8);
CREATE DOMAIN amount AS integer NOT NULL CHECK (VALUE > 0);
CREATE TYPE tier AS ENUM ('free', 'paid');
CREATE DOMAIN plan AS tier;

CREATE TABLE customer (
    id integer PRIMARY KEY,
    email citext UNIQUE,
    nickname short_word,
    motto word,
    country varchar(2),
    age smallint CHECK (age BETWEEN 18 AND 120),
    password text UNIQUE,
    bio text,
    sponsor_id integer REFERENCES customer,
    CONSTRAINT customer_is_decent CHECK (char_length(country) = 2 AND is_allowed(bio))
);

CREATE TABLE product (
    id integer PRIMARY KEY,
    brand text,
    name text,
    price numeric(6, 2) UNIQUE,
    code text CHECK (code ~ '^[0-9]*$'),
    is_retired boolean NOT NULL DEFAULT false,
    plan plan UNIQUE,
    position integer UNIQUE DEFERRABLE,
    "odd ""name""; --" char(4) UNIQUE,
    details jsonb CHECK (jsonb_typeof(details) = 'object'),
    UNIQUE (brand, name)
);
CREATE UNIQUE INDEX product_live_name ON product (lower(name)) WHERE NOT is_retired;
CREATE UNIQUE INDEX product_code_number ON product ((code::integer)) WHERE code <> '';

CREATE TABLE purchase (
    id integer PRIMARY KEY,
    customer_id integer NOT NULL REFERENCES customer ON DELETE CASCADE,
    courier_id integer REFERENCES customer DEFERRABLE INITIALLY DEFERRED
);

CREATE TABLE line (
    purchase_id integer REFERENCES purchase,
    product_id bigint REFERENCES product ON DELETE RESTRICT,
    quantity amount,
    note text CHECK (is_allowed(note)),
    UNIQUE (purchase_id, product_id)
);

CREATE TABLE review (
    brand text,
    name text,
    rival_brand text,
    rival_name text,
    FOREIGN KEY (brand, name) REFERENCES product (brand, name) MATCH FULL,
    FOREIGN KEY (rival_brand, rival_name) REFERENCES product (brand, name)
);

CREATE TABLE booking (during int4range, EXCLUDE USING gist (during WITH &&));

CREATE SCHEMA log;
CREATE TABLE log.event (
    id integer PRIMARY KEY,
    kind text NOT NULL CHECK (is_allowed(kind)),
    customer_id integer CONSTRAINT event_has_customer REFERENCES customer
) PARTITION BY RANGE (id);
CREATE TABLE log.early PARTITION OF log.event FOR VALUES FROM (0) TO (100);

CREATE TABLE log.visit (day integer, page text, token text, UNIQUE (day, page), UNIQUE (day, token))
    PARTITION BY RANGE (day);

CREATE TABLE alert (id integer PRIMARY KEY, event_id integer CONSTRAINT alert_has_event REFERENCES log.event);

CREATE TABLE tag (id integer PRIMARY KEY, slug text UNIQUE, label text UNIQUE);
CREATE TABLE old_tag () INHERITS (tag);
CREATE FUNCTION number_slug() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.slug := NEW.slug || NEW.id;
    RETURN NEW;
END $$;
CREATE TRIGGER number_slug BEFORE INSERT ON tag FOR EACH ROW EXECUTE FUNCTION number_slug();

CREATE TABLE tagging (tag_id integer REFERENCES tag);
CREATE FUNCTION create_tag() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO tag (id) VALUES (NEW.tag_id) ON CONFLICT DO NOTHING;
    RETURN NEW;
END $$;
CREATE TRIGGER create_tag BEFORE INSERT ON tagging FOR EACH ROW EXECUTE FUNCTION create_tag();
