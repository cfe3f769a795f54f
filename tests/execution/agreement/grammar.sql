-- What grammar.txt names.
CREATE SCHEMA random;
CREATE TYPE random.mood AS ENUM ('sad', 'ok', 'Happy', '');
CREATE TYPE random.pair AS (n int, t varchar(4));
CREATE DOMAIN random.modest AS int CHECK (VALUE > -1000);
CREATE DOMAIN random.required AS random.modest NOT NULL DEFAULT 3;
CREATE DOMAIN random.amount AS numeric(12, 2);
CREATE DOMAIN random.word AS varchar(9) CHECK (VALUE <> 'b');
CREATE DOMAIN random.handle AS citext;

-- Functions and operators that are called in other ways than the random ones are.
CREATE FUNCTION random.either(a anyelement, b anyelement) RETURNS anyelement LANGUAGE sql IMMUTABLE
    AS 'SELECT coalesce(a, $2)';
CREATE FUNCTION random.among(item anycompatible, VARIADIC items anycompatiblearray) RETURNS boolean
    LANGUAGE sql IMMUTABLE AS 'SELECT item = ANY (items)';
CREATE FUNCTION random.fits(t text, least_ int = 1, most int = 3) RETURNS boolean LANGUAGE plpgsql
    IMMUTABLE STRICT AS 'BEGIN RETURN char_length(t) BETWEEN least_ AND most; END';
CREATE FUNCTION random.gap(numeric, numeric) RETURNS numeric LANGUAGE sql IMMUTABLE
    BEGIN ATOMIC SELECT abs($1 - $2); END;
CREATE FUNCTION random.gap(int, int) RETURNS int LANGUAGE sql IMMUTABLE RETURN $1 - $2;
CREATE OPERATOR public.<-> (leftarg = numeric, rightarg = numeric, function = random.gap);
