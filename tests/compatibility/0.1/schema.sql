CREATE DOMAIN email AS text CHECK (VALUE LIKE '%@%');
CREATE TABLE film (
    id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    title varchar(20) NOT NULL CHECK (title <> ''),
    slug text NOT NULL CHECK (slug ~ '^[a-z0-9-]+$' AND slug = lower(slug)),
    length smallint CHECK (length BETWEEN 1 AND 240),
    state text NOT NULL DEFAULT 'draft' CHECK (state IN ('draft', 'live')),
    reviews int,
    contact email CHECK (length(contact) <= 10),
    seconds int GENERATED ALWAYS AS (length * 60) STORED CHECK (seconds <> 600),
    CONSTRAINT reviewed CHECK (state <> 'draft' OR reviews IS NULL)
);
CREATE UNIQUE INDEX live_slug ON film (upper(slug)) WHERE state = 'live';
CREATE FUNCTION shorten() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN NEW.contact := left(NEW.contact, 10); RETURN NEW; END $$;
CREATE TRIGGER shorten BEFORE INSERT ON film FOR EACH ROW EXECUTE FUNCTION shorten();
CREATE TYPE rating AS ENUM ('G', 'R');
CREATE TABLE t (
    flag boolean CHECK (flag),
    whole bigint CHECK (whole > 1),
    price numeric(4, 2) CHECK (price > 1),
    ratio float8 CHECK (ratio > 1),
    name text CHECK (length(name) > 1),
    rating rating CHECK (rating <> 'R'),
    digest bytea CHECK (length(digest) = 2),
    tags varchar(2)[] CHECK (array_position(tags, NULL) IS NULL),
    id uuid CHECK (id <> '00000000-0000-0000-0000-000000000000'),
    day date CHECK (day > '2000-01-01'),
    at timestamptz CHECK (at > '2000-01-01 00:00Z'),
    wait interval CHECK (wait > '1 minute'),
    net inet CHECK (family(net) = 6),
    doc jsonb CHECK (jsonb_typeof(doc) = 'object'),
    span int4range CHECK (NOT isempty(span)),
    place point NOT NULL
);
CREATE EXTENSION citext;
CREATE SCHEMA log;
CREATE TYPE pair AS (a int, b text);
CREATE DOMAIN code AS char(3) NOT NULL DEFAULT 'abc';
CREATE TABLE log.event (
    film_id int REFERENCES film,
    day date NOT NULL CHECK (day <= current_date),
    who citext UNIQUE NULLS NOT DISTINCT CHECK (who IN ('a', 'b')),
    words text CHECK (words ~ '^(\w+) \1$' AND words !~ 'x' AND md5(words) <> '' AND words > 'a'),
    sizes int[] CHECK (0 < ALL (sizes) AND cardinality(sizes) <= 3),
    pair pair CHECK (CASE WHEN (pair).a IN (1, 2) THEN (pair).b::int > 0 END IS NOT FALSE),
    code code,
    span int4range,
    EXCLUDE USING gist (span WITH &&)
);
COMMENT ON CONSTRAINT event_day_check ON log.event IS '@message not yet';
CREATE TABLE log.part (id int PRIMARY KEY) PARTITION BY RANGE (id);
CREATE TABLE log.low PARTITION OF log.part FOR VALUES FROM (0) TO (10);
CREATE TABLE log.parent (v int NOT NULL, CHECK (v > 0) NO INHERIT);
CREATE TABLE log.heir () INHERITS (log.parent);
