-- One of each thing that a snapshot holds, in SQL that PostgreSQL 13 to 18 all accept.
CREATE SCHEMA "Odd schema";
CREATE COLLATION exact (locale = 'C');
CREATE TYPE mood AS ENUM ('sad', 'happy');
ALTER TYPE mood ADD VALUE 'it''s ok' BEFORE 'happy';
CREATE TYPE span AS RANGE (subtype = float8);
CREATE TYPE amount AS (value numeric(8, 2), unit text COLLATE exact);

CREATE FUNCTION length(int) RETURNS int LANGUAGE sql AS 'SELECT 1';
CREATE FUNCTION inner_limit() RETURNS int LANGUAGE sql STABLE AS 'SELECT 9';
CREATE FUNCTION fits(n int, slack int DEFAULT 1) RETURNS bool LANGUAGE sql STRICT
  SET search_path = public AS 'SELECT n < inner_limit() + slack AND length(n) > 0';
CREATE FUNCTION unreached() RETURNS int LANGUAGE sql AS 'SELECT 1';
CREATE FUNCTION more(amount, int) RETURNS bool LANGUAGE sql IMMUTABLE AS 'SELECT $1.value > $2';
CREATE OPERATOR > (leftarg = amount, rightarg = int, function = more);
CREATE CAST (mood AS int) WITH INOUT AS ASSIGNMENT;

CREATE DOMAIN code AS varchar(8) COLLATE "C" NOT NULL DEFAULT 'x' CHECK (VALUE <> '');
COMMENT ON CONSTRAINT code_check ON DOMAIN code IS 'A code is never empty';

CREATE TABLE "Odd schema"."a ""b""" (id int PRIMARY KEY);
CREATE TABLE schema_migrations (version text PRIMARY KEY);
CREATE TABLE film (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  dropped int,
  codes code[],
  length int2 DEFAULT 90 CHECK (fits(length)),
  seconds int GENERATED ALWAYS AS (length * 60) STORED,
  price amount CHECK (price > 0),
  odd "Odd schema"."a ""b""",
  owner int REFERENCES "Odd schema"."a ""b""" MATCH FULL DEFERRABLE INITIALLY DEFERRED,
  title text,
  shown span,
  seen timestamptz CHECK (seen > '2020-02-01 00:00+02'::timestamptz + interval '1 day 2 hours'),
  UNIQUE (title, length) INCLUDE (owner) DEFERRABLE,
  CONSTRAINT apart EXCLUDE USING gist (shown WITH &&) WHERE (length > 0)
);
ALTER TABLE film DROP dropped;
ALTER TABLE film ADD CONSTRAINT late CHECK (title <> E'\\' COLLATE "POSIX") NO INHERIT NOT VALID;
CREATE UNIQUE INDEX film_title ON film (lower(title) COLLATE exact text_pattern_ops, owner) WHERE length > 1;
COMMENT ON TABLE film IS 'Films';
COMMENT ON COLUMN film.title IS 'As on the poster';
COMMENT ON INDEX film_title IS 'That title is taken';

CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.seen := now(); RETURN NEW; END';
CREATE TRIGGER touch BEFORE INSERT OR UPDATE OF title, length ON film FOR EACH ROW
  WHEN (NEW.title <> ') WHEN (') EXECUTE FUNCTION touch('p', '', 'é');
CREATE TRIGGER too_late AFTER INSERT ON film FOR EACH ROW EXECUTE FUNCTION touch();
CREATE TRIGGER disabled BEFORE INSERT ON film FOR EACH ROW EXECUTE FUNCTION touch();
ALTER TABLE film DISABLE TRIGGER disabled;

CREATE TABLE parent (n int CHECK (n > 0));
CREATE TABLE child (m mood) INHERITS (parent);
CREATE RULE route AS ON INSERT TO parent WHERE NEW.n > 9 DO INSTEAD INSERT INTO child VALUES (NEW.n);

CREATE TABLE event (
  id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY CHECK (id > 0),
  film bigint REFERENCES film
) PARTITION BY HASH (id);
CREATE TABLE event_0 PARTITION OF event FOR VALUES WITH (MODULUS 1, REMAINDER 0);
CREATE TRIGGER touch BEFORE UPDATE ON event FOR EACH ROW EXECUTE FUNCTION touch();
CREATE TABLE note (event int REFERENCES event);
