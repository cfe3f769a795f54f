
-- Rules that were once judged wrongly or not at all, in the form of traps.sql.

CREATE TABLE sliced (a int[] CHECK (a[2:] <@ '{1,2}' AND a[:1] <> '{9}'), b int[] CHECK (b[2][2:2] = '{{2},{4}}'));
--> exact sliced {"a": ["{0,1}", "{1,0}", "{9}", "[0:1]={9,9}", "{}"], "b": ["{{1,2},{3,4}}", "{1,2}", "{{1,2},{3,5}}"]}
CREATE TABLE extended (a int[] CHECK ((0 || a)[1] = 0 AND array_position(a || 7, 7, 2) = 2));
--> exact extended {"a": ["{7}", "[0:0]={1}", "{1,2}", "{{1},{2}}", "{}"]}
CREATE TABLE ci_edited (a citext CHECK (replace(a, 'X.', '') = 'ab'), b citext CHECK (split_part(b, 'x', 2) = 'B'), c citext CHECK (translate(c, 'x', '') = ''));
--> exact ci_edited {"a": ["ax.b", "axyb"], "b": ["aXB", "aXb", "a"], "c": ["xX", "y"]}
CREATE TABLE bytes_like (a bytea CHECK (a LIKE '\x8950'::bytea || '%' AND a NOT LIKE '__'));
--> exact bytes_like {"a": ["\\x895000", "\\x8950", "\\x00"]}
CREATE TABLE spans (a int4range, b int4range, CHECK (a * b <> '[2,3)' AND a &< b), CHECK (a + b &> a));
--> exact spans {"a": ["[1,3)", "empty"], "b": ["[2,5)", "[1,5)", "[0,2)", "[7,9)"]}
CREATE FUNCTION is_small(n present) RETURNS boolean LANGUAGE plpgsql AS $$BEGIN RETURN n < 5; END$$;
CREATE TABLE domain_passed (a int CHECK (a IS NULL OR a <> 0 AND is_small(a)), b int DEFAULT 1 CHECK (is_small(b)));
--> exact domain_passed {"a": [1, 0, 9], "b": [null]}

-- A row comparison stops at a NULL, and a test of a row for NULL at the first field that fails it
CREATE TABLE row_ordered (a int, b int, CHECK ((a, 1 / b) < (5, 1)));
--> exact row_ordered {"a": [4, 5, 6], "b": [0, 1, 2]}
CREATE TABLE row_tested (a int, b int, CHECK (NOT ((a, 1 / b) IS NULL)));
--> exact row_tested {"a": [1], "b": [0, 1]}
CREATE TABLE settled_by_locale (a int CHECK (1 / a > 0 OR text 'a' < 'b'));
--> may-defer settled_by_locale {"a": [0, 1]}

-- A value that is only known to be there may still be NULL as a time, or to IS NULL
CREATE TABLE no_time (a timestamp, b timestamp, CHECK (coalesce(a, b)::time IS NULL));
--> exact no_time {"a": ["infinity"], "b": ["2000-01-01"]}
CREATE TABLE empty_duo (a duo, b duo, CHECK (coalesce(a, b) IS NULL));
--> exact empty_duo {"a": ["(,)"], "b": ["(1,1)"]}
CREATE TABLE holed_duo (a duo, b duo, CHECK (NOT (greatest(a, b) IS NOT NULL)));
--> exact holed_duo {"a": ["(2,)"], "b": ["(1,1)"]}
CREATE TABLE least_duo (a duo DEFAULT ROW((random() * 0)::int, NULL), CHECK (NOT (a IS NOT NULL)));
--> exact least_duo {"a": ["(1,1)"]}
CREATE TABLE no_slice (a int[], b int, CHECK ((a || 1)[:b] IS NULL));
--> exact no_slice {"a": ["{1}"], "b": [1, null]}

-- Servers before 17 raise here, though the comparison would be NULL
CREATE TABLE endless (a timestamp, most interval, CHECK (a - '2000-01-01' <= most));
--> may-defer endless {"a": ["infinity", "2000-01-03"], "most": ["1 day"]}

-- Servers before 16 let a partition generate a column that its parent does not
CREATE TABLE remade (a int, g int NOT NULL CHECK (g > 0)) PARTITION BY LIST (a);
CREATE TABLE remade_part (a int, g int NOT NULL GENERATED ALWAYS AS (a) STORED CONSTRAINT remade_g_check CHECK (g > 0));
DO $$ BEGIN
    ALTER TABLE remade ATTACH PARTITION remade_part DEFAULT;
EXCEPTION WHEN datatype_mismatch THEN
    CREATE TABLE remade_plain PARTITION OF remade DEFAULT;
END $$;
--> may-miss remade {"a": [1], "g": [1, 0]}

-- The planner inlines this to NULL, and then drops the division
CREATE FUNCTION nothing(a int, b int) RETURNS int LANGUAGE sql STRICT AS 'SELECT a + b + NULL';
CREATE TABLE inlined_away (a int, b int, CHECK (1 / a > nothing(a, b)));
--> exact inlined_away {"a": [0, 1], "b": [1]}

-- A strict function's body is not run for a NULL
CREATE FUNCTION not_run(a int) RETURNS boolean LANGUAGE plpgsql STRICT AS $$BEGIN RETURN a > 1 / coalesce(a, 0); END$$;
CREATE TABLE strict_skips (a int CHECK (not_run(a)));
--> exact strict_skips {"a": [0, 1, 2, null]}
CREATE TABLE guard_skips (a int CHECK (a IS NULL OR a > 1 / coalesce(a, 0)));
--> exact guard_skips {"a": [0, 1, 2, null]}
