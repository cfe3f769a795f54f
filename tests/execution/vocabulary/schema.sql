CREATE EXTENSION citext;
CREATE EXTENSION hstore;
CREATE TYPE level AS ENUM ('low', 'mid', 'high');
CREATE TYPE amount AS (value numeric, currency text);
CREATE DOMAIN positive AS integer CHECK (VALUE > 0);
CREATE DOMAIN word AS varchar(5);

CREATE FUNCTION verdicts(query text, rows jsonb) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    given jsonb;
    verdict boolean;
BEGIN
    FOR given IN SELECT jsonb_array_elements(rows) LOOP
        BEGIN
            EXECUTE query INTO verdict USING given;
            RETURN NEXT verdict::text;
        EXCEPTION WHEN data_exception OR feature_not_supported THEN
            RETURN NEXT SQLSTATE;
        END;
    END LOOP;
END $$;

-- Does to one CHECK what a dump and reload does.
CREATE FUNCTION reload(name regclass) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('ALTER TABLE %s ADD CONSTRAINT reloaded %s', name,
        (SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = name AND conname = 'printed'));
END $$;

CREATE FUNCTION numbered(integer, integer) RETURNS boolean LANGUAGE sql AS 'select $1<$2*-1+4;';
CREATE FUNCTION qualified(x integer) RETURNS boolean LANGUAGE sql AS 'SELECT qualified.X > 0 AS fine -- why not';
CREATE FUNCTION nested(x integer) RETURNS boolean LANGUAGE sql AS 'SELECT NOT qualified(x) OR public.numbered(x, 1)';
CREATE FUNCTION strictly(x integer, y integer) RETURNS boolean LANGUAGE sql STRICT AS 'SELECT coalesce(x, y) > 0';
CREATE FUNCTION strict_record(x amount) RETURNS boolean LANGUAGE sql STRICT AS 'SELECT x.value IS NOT NULL';
CREATE FUNCTION defaulted(x integer, low integer DEFAULT 1, high integer DEFAULT 2) RETURNS boolean
    LANGUAGE sql AS 'SELECT x BETWEEN low AND high';
CREATE FUNCTION overloaded(integer) RETURNS text LANGUAGE sql AS $$ SELECT 'integer' $$;
CREATE FUNCTION overloaded(numeric) RETURNS text LANGUAGE sql AS $$ SELECT 'numeric' $$;
CREATE FUNCTION overloaded(text) RETURNS text LANGUAGE sql AS $$ SELECT 'text' $$;
CREATE FUNCTION overloaded(positive) RETURNS text LANGUAGE sql AS $$ SELECT 'positive' $$;
CREATE FUNCTION rounded(x numeric) RETURNS integer LANGUAGE sql AS 'SELECT x';
CREATE FUNCTION filled(anyarray) RETURNS boolean LANGUAGE sql AS 'SELECT cardinality($1) > 0';
CREATE FUNCTION among(x text, VARIADIC allowed text[]) RETURNS boolean LANGUAGE sql AS 'SELECT x = ANY (allowed)';
CREATE FUNCTION matching(x text, pattern text) RETURNS boolean LANGUAGE sql AS $$ SELECT x ~ (E'^' || pattern || '$') $$;
CREATE FUNCTION exceeds(x integer, others integer[]) RETURNS boolean LANGUAGE sql AS 'SELECT x > ALL (others)';
CREATE FUNCTION lone(x text) RETURNS boolean LANGUAGE plpgsql AS $$ begin return length(x) > 1; end; $$;
CREATE FUNCTION branching(x integer, y integer) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    IF x IS NULL THEN
        RETURN false;
    ELSIF x < 0 THEN
        IF y = 0 THEN RETURN NULL; END IF;
    ELSE
        RETURN x > y;
    END IF;
    RETURN y > 2;
END $$;
CREATE FUNCTION assigning(x text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    most CONSTANT integer := 2;
    trimmed text;
    fits boolean DEFAULT false;
BEGIN
    trimmed := btrim(x);
    IF trimmed <> '' THEN
        fits = length(trimmed) < most;
    END IF;
    RETURN fits;
END $$;
CREATE FUNCTION aliased(integer) RETURNS boolean LANGUAGE plpgsql AS $$ DECLARE x ALIAS FOR $1; BEGIN RETURN x > 1; END $$;
CREATE FUNCTION wrapped(x integer) RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN RETURN (SELECT x > 1); END $$;

-- An overload of a built-in, and a function that hides one where its schema comes first.
CREATE FUNCTION length(integer) RETURNS integer LANGUAGE sql AS 'SELECT 7';
CREATE SCHEMA first;
CREATE FUNCTION first.length(text) RETURNS integer LANGUAGE sql AS 'SELECT 1';
CREATE FUNCTION hidden(x text) RETURNS integer LANGUAGE sql SET search_path = first, pg_catalog AS 'SELECT length(x)';
CREATE FUNCTION unhidden(x text) RETURNS integer LANGUAGE sql SET search_path = first AS 'SELECT length(x)';
CREATE FUNCTION sensitive(x citext) RETURNS boolean LANGUAGE sql SET search_path = '' AS $$ SELECT x = 'ab' $$;
CREATE FUNCTION pathless(x citext) RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN RETURN x = 'ab'; END $$;
CREATE FUNCTION handing_down(x citext) RETURNS boolean LANGUAGE sql SET search_path = '' AS '(SELECT public.pathless(x))';

CREATE FUNCTION more(amount, integer) RETURNS boolean LANGUAGE sql STRICT AS 'SELECT $1.value > $2';
CREATE OPERATOR > (LEFTARG = amount, RIGHTARG = integer, FUNCTION = more);
CREATE OPERATOR >>> (LEFTARG = integer, RIGHTARG = integer, FUNCTION = numbered);
CREATE OPERATOR !! (RIGHTARG = integer, FUNCTION = qualified);
CREATE FUNCTION in_either(integer, integer) RETURNS boolean LANGUAGE sql AS $$ SELECT exceeds($2, ARRAY[$1] || 0) $$;
CREATE OPERATOR <<< (LEFTARG = integer, RIGHTARG = integer, FUNCTION = in_either);
CREATE FUNCTION level_of(amount) RETURNS level LANGUAGE sql
    AS $$ SELECT CASE WHEN ($1).value > 0 THEN 'high'::level ELSE 'low' END $$;
CREATE CAST (amount AS level) WITH FUNCTION level_of(amount);

DO $do$ BEGIN
    IF current_setting('server_version_num')::integer >= 140000 THEN
        EXECUTE $$ CREATE FUNCTION returning_one(x text) RETURNS boolean RETURN x IN ('a', 'ab') OR lone(x) $$;
        EXECUTE $$ CREATE FUNCTION atomic_one(x integer, integer) RETURNS boolean BEGIN ATOMIC SELECT x IS DISTINCT FROM $2; END $$;
    END IF;
END $do$;
