CREATE EXTENSION citext;
CREATE TYPE level AS ENUM ('low', 'high');
CREATE TYPE pair AS (a integer, b integer);
CREATE COLLATION bytewise (locale = 'C');
CREATE FUNCTION is_short(text) RETURNS boolean LANGUAGE sql STRICT AS 'SELECT $1 <> '''' AND length($1) < 9';
CREATE TABLE t (
    n integer, x numeric, f real, s text, v varchar(9), c char(3), ci citext, e level, ns integer[], p pair,
    own text COLLATE bytewise, required text NOT NULL,
    CONSTRAINT list_of_varchar CHECK (v IN ('a', 'b')),
    CONSTRAINT list_as_chain CHECK (s = 'a' OR 'b' = s),
    CONSTRAINT list_of_one CHECK (e = 'high'),
    CONSTRAINT list_of_padded CHECK (c IN ('a ', 'b')),
    CONSTRAINT list_of_citext CHECK (ci IN ('A', 'b')),
    CONSTRAINT list_of_numbers CHECK (x IN (1, 2.50)),
    CONSTRAINT range_flipped CHECK (0 < n AND 10 >= n),
    CONSTRAINT range_guarded CHECK (n IS NULL OR n BETWEEN -1 AND 1.5),
    CONSTRAINT range_of_real CHECK (f >= 0.1::real AND f < 0.5),
    CONSTRAINT range_folded CHECK (n <= 2 * 512),
    CONSTRAINT range_empty CHECK (n > 2 AND n < 1),
    CONSTRAINT length_not_empty CHECK (v <> '' AND length(v) < 5),
    CONSTRAINT length_of_bytes CHECK (octet_length(c) = 3),
    CONSTRAINT length_of_array CHECK (cardinality(ns) > 0),
    CONSTRAINT length_inlined CHECK (is_short(s)),
    CONSTRAINT pattern_negated CHECK (s NOT ILIKE '%x'),
    CONSTRAINT pattern_collated CHECK (own ~ '^\w+$'),
    CONSTRAINT present CHECK (NOT s IS NULL AND required IS NOT NULL),
    CONSTRAINT present_already CHECK (required IS NOT NULL),
    CONSTRAINT present_fields CHECK (p IS NOT NULL),
    CONSTRAINT predicate CHECK (n < x),
    CONSTRAINT predicate_false CHECK (1 > 2),
    CONSTRAINT partly CHECK (n > 0 AND md5(s) <> v AND s <> '')
);
ALTER TABLE t ADD CONSTRAINT unvalidated CHECK (n > 0) NOT VALID;
COMMENT ON CONSTRAINT predicate ON t IS E'For the ledger.\n@message n is too large';
