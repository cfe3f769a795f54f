-- Tables whose rules are easy to get wrong. A line that starts with an arrow has a standard (see
-- trial.rs), a table, and values for columns. Every combination is tried, omissions included.

-- BEFORE triggers that mend `a` and leave `b`
CREATE TABLE mended (a int NOT NULL CHECK (a > 0), b int CHECK (b > 0));
CREATE FUNCTION mended_by(name text, body text, events text = 'INSERT OR UPDATE', filter text = '')
RETURNS void LANGUAGE plpgsql AS $maker$
BEGIN
    EXECUTE format('CREATE TABLE %I (LIKE mended INCLUDING ALL)', name);
    EXECUTE format('CREATE FUNCTION %I() RETURNS trigger LANGUAGE plpgsql AS %L', name, body);
    EXECUTE format('CREATE TRIGGER t BEFORE %s ON %I FOR EACH ROW %s EXECUTE FUNCTION %2$I(''a'')', events, name, filter);
END $maker$;

SELECT mended_by('by_equals', $$BEGIN new."a" = 1; RETURN new; END$$);
--> exact by_equals {"a": [1, 0, null], "b": [1, 0]}
SELECT mended_by('by_into', $$DECLARE x int; BEGIN SELECT 1, 1 INTO STRICT x, NEW.a; RETURN NEW; END$$);
--> exact by_into {"a": [0], "b": [1, 0]}
SELECT mended_by('by_execute', $$BEGIN EXECUTE 'SELECT $1' USING 1 INTO NEW . A; RETURN NEW; END$$);
--> exact by_execute {"a": [0], "b": [1, 0]}
SELECT mended_by('by_loop', $$BEGIN FOR NEW.a IN SELECT 1 LOOP END LOOP; RETURN NEW; END$$);
--> exact by_loop {"a": [0], "b": [1, 0]}
SELECT mended_by('by_foreach', $$BEGIN FOREACH NEW.a IN ARRAY ARRAY[1] LOOP END LOOP; RETURN NEW; END$$);
--> exact by_foreach {"a": [0], "b": [1, 0]}
SELECT mended_by('by_alias', $$DECLARE r ALIAS FOR new; BEGIN r.a := 1; RETURN r; END$$);
--> exact by_alias {"a": [0], "b": [1, 0]}
SELECT mended_by('by_label', $$BEGIN by_label.new.a := 1; RETURN NEW; END$$);
--> exact by_label {"a": [0], "b": [1, 0]}
SELECT mended_by('by_escape', $$BEGIN NEW.U&"\0061" := 1; RETURN NEW; END$$);
--> may-defer by_escape {"a": [0], "b": [1, 0]}
SELECT mended_by('by_handler', $$BEGIN PERFORM 1 / (NEW.a * 0); RAISE 'no'; EXCEPTION WHEN OTHERS THEN NEW.a := 1; RETURN NEW; END$$);
--> exact by_handler {"a": [0], "b": [1, 0]}
SELECT mended_by('by_diagnostics', $$BEGIN PERFORM 1; GET DIAGNOSTICS NEW.a = ROW_COUNT; RETURN NEW; END$$);
--> exact by_diagnostics {"a": [0], "b": [1, 0]}
SELECT mended_by('by_fetch', $$DECLARE c CURSOR FOR SELECT 1; BEGIN OPEN c; FETCH c INTO NEW.a; CLOSE c; RETURN NEW; END$$);
--> exact by_fetch {"a": [0], "b": [1, 0]}
CREATE PROCEDURE one(INOUT n int) LANGUAGE plpgsql AS $$BEGIN n := 1; END$$;
SELECT mended_by('by_call', $$BEGIN CALL traps.one(n => NEW.a); RETURN NEW; END$$);
--> exact by_call {"a": [0], "b": [1, 0]}
SELECT mended_by('by_comment', $$BEGIN /* /* ' */ RETURN NEW; */ PERFORM E'\'', $q$; RETURN NEW; $q$; NEW.a := 1; RETURN NEW; END$$);
--> exact by_comment {"a": [0], "b": [1, 0]}
SELECT mended_by('by_case', $$BEGIN IF (CASE WHEN TG_OP = 'DELETE' THEN false ELSE true END) THEN NEW.a := 1; END IF; RETURN NEW; END$$);
--> exact by_case {"a": [0], "b": [1, 0]}
SELECT mended_by('by_exit', $$BEGIN <<l>> BEGIN EXIT l WHEN NEW.a IS NULL OR NEW.a < 1; RETURN NEW; END; NEW.a := 1; RETURN NEW; END$$);
--> exact by_exit {"a": [0], "b": [1, 0]}
SELECT mended_by('by_filter', $$BEGIN NEW.a := 1; RETURN NEW; END$$, filter => 'WHEN (NEW.b = 1)');
--> may-defer by_filter {"a": [1, 0], "b": [1, 2, 0]}

-- Triggers that mend in one operation only
SELECT mended_by('on_update', $$BEGIN NEW.a := 1; RETURN NEW; END$$, 'UPDATE OF b');
--> exact on_update {"a": [1, 0, null], "b": [1, 0]}
SELECT mended_by('on_insert', $$BEGIN NEW.a := 1; RETURN NEW; END$$, 'INSERT');
--> exact on_insert {"a": [1, 0, null], "b": [1, 0]}
SELECT mended_by('on_branch', $$BEGIN IF TG_OP <> 'INSERT' THEN NEW.a := OLD.a; END IF; RETURN NEW; END$$);
--> exact on_branch {"a": [1, 0, null], "b": [1, 0]}
SELECT mended_by('keeps_old', $$BEGIN RETURN coalesce(OLD, NEW); END$$);
--> may-miss keeps_old {"a": [1, 0], "b": [1, 0]}

-- Triggers that replace the row, or drop it
SELECT mended_by('by_populate', $$BEGIN NEW := json_populate_record(NEW, json_build_object(TG_ARGV[0], 1)); RETURN NEW; END$$);
--> may-defer by_populate {"a": [0], "b": [1, 0]}
SELECT mended_by('by_copy', $$DECLARE r record := NEW; BEGIN r.a := 1; RETURN r; END$$);
--> may-defer by_copy {"a": [0], "b": [1, 0]}
SELECT mended_by('by_row', $$BEGIN SELECT 1, 1 INTO NEW; RETURN NEW; END$$);
--> may-defer by_row {"a": [0], "b": [1, 0]}
SELECT mended_by('by_hstore', $$BEGIN RETURN NEW #= 'a=>1'; END$$);
--> may-defer by_hstore {"a": [0], "b": [1, 0]}
SELECT mended_by('dropped', $$BEGIN IF NEW.b < 1 THEN RETURN NULL; END IF; RETURN NEW; END$$);
--> may-miss dropped {"a": [1, 0], "b": [1, 0]}
CREATE TABLE rewritten (LIKE mended INCLUDING ALL);
CREATE RULE r AS ON INSERT TO rewritten WHERE NEW.a < 1 DO INSTEAD NOTHING;
--> may-miss rewritten {"a": [1, 0], "b": [1, 0]}

-- Triggers that change nothing
CREATE TABLE too_late (LIKE mended INCLUDING ALL);
CREATE TRIGGER late AFTER INSERT ON too_late FOR EACH ROW EXECUTE FUNCTION by_equals();
--> exact too_late {"a": [1, 0, null]}

-- What comes before a trigger, and what comes after
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
CREATE DOMAIN present AS positive NOT NULL;
CREATE TABLE domain_first (a present);
CREATE TRIGGER t BEFORE INSERT OR UPDATE ON domain_first FOR EACH ROW EXECUTE FUNCTION by_equals();
--> exact domain_first {"a": [1, 0, null, "x"]}
CREATE TABLE generated_last (a int, g positive GENERATED ALWAYS AS (10 / a) STORED NOT NULL CHECK (g < 11));
CREATE TRIGGER t BEFORE INSERT OR UPDATE ON generated_last FOR EACH ROW EXECUTE FUNCTION by_equals();
--> exact generated_last {"a": [1, 0, -1, null]}
CREATE TABLE generated_present (a int, g present GENERATED ALWAYS AS (a + 1) STORED);
--> may-miss generated_present {"a": [1, -1, null]}

-- Partitions
CREATE TABLE parted (k int, a int NOT NULL CHECK (a > 0), b int CHECK (b > 0)) PARTITION BY LIST (k);
CREATE TABLE parted_plain PARTITION OF parted (CHECK (b < 5)) FOR VALUES IN (1, NULL);
CREATE TABLE parted_more PARTITION OF parted DEFAULT PARTITION BY RANGE (b);
CREATE TABLE parted_leaf (b int CONSTRAINT parted_b_check CHECK (b > 0), a int NOT NULL CONSTRAINT parted_a_check CHECK (a > 0), k int);
ALTER TABLE parted_more ATTACH PARTITION parted_leaf FOR VALUES FROM (MINVALUE) TO (9);
CREATE TRIGGER t BEFORE INSERT ON parted_leaf FOR EACH ROW EXECUTE FUNCTION by_equals();
--> may-miss parted {"k": [1, 2], "a": [1, 0], "b": [1, 0, 7]}
--> exact parted_plain {"k": [1, 2], "a": [1, 0], "b": [1, 7]}
--> exact parted_leaf {"k": [1, 2], "a": [0], "b": [1, 9]}
CREATE TABLE routed (k int DEFAULT 1, a int NOT NULL DEFAULT 5, CHECK (a > k)) PARTITION BY RANGE (k);
CREATE TABLE routed_low PARTITION OF routed (a DEFAULT 0) FOR VALUES FROM (0) TO (10);
--> exact routed {"k": [1, 7], "a": [9, null]}
--> exact routed_low {"k": [1, 10], "a": [19]}

-- Inheritance
CREATE TABLE elder (a int NOT NULL CHECK (a > 0), b int, CONSTRAINT own CHECK (b > 10) NO INHERIT);
CREATE TABLE younger (c int CHECK (c < b)) INHERITS (elder);
--> exact younger {"a": [1, 0], "b": [1, 11], "c": [5]}
--> exact elder {"a": [1, 0, null], "b": [1, 11]}
CREATE TABLE sire (a int CHECK (a > 0), b int);
CREATE TABLE scion () INHERITS (sire);
CREATE TRIGGER t BEFORE UPDATE ON scion FOR EACH ROW EXECUTE FUNCTION by_equals();
--> exact scion {"a": [1, 0]}
--> exact sire {"a": [1, 0]}

-- Domains and defaults
CREATE DOMAIN seven AS present DEFAULT 7;
CREATE DOMAIN still_seven AS seven;
CREATE TABLE defaults (a still_seven, b seven DEFAULT 2, CHECK (a > b));
--> exact defaults {"a": [1, 9, null], "b": [1, 8]}
CREATE DOMAIN eight AS int DEFAULT 8;
CREATE TABLE default_undone (a eight DEFAULT NULL CHECK (a IS NULL), b eight CHECK (b < 8));
--> exact default_undone {"a": [1], "b": [1]}
CREATE TABLE default_rounded (a numeric(2, 1) DEFAULT 0.96 CHECK (a >= 1), b int DEFAULT 1.5 CHECK (b = 2), c char(3) DEFAULT 'a' CHECK (octet_length(c) = 3));
--> exact default_rounded {"a": [0.94], "b": [1]}
CREATE TABLE default_unfit (a varchar(2) DEFAULT 'abc', b smallint DEFAULT 99999, c positive DEFAULT 0);
--> may-miss default_unfit {"a": ["a"], "b": [1], "c": [1]}
CREATE TABLE default_volatile (a float8 NOT NULL DEFAULT random() + 1 CHECK (a >= 1), b text DEFAULT current_setting('x.y', true) CHECK (b IS NULL));
--> exact default_volatile {"a": [0, null], "b": ["x"]}
CREATE DOMAIN lax AS int;
ALTER DOMAIN lax ADD CHECK (VALUE IS NOT NULL AND VALUE > 0) NOT VALID;
CREATE TABLE lax_items (a lax, b present[]);
--> exact lax_items {"a": [1, 0, null], "b": ["{1}", "{}", "{1,NULL}", "{{0}}", null]}
CREATE DOMAIN short_list AS varchar(2)[] CHECK (cardinality(VALUE) < 3);
CREATE TABLE lists (a short_list, b short_list[]);
--> exact lists {"a": ["{\"a  \"}", "{abc}", "{a,b,c}"]}
--> may-defer lists {"b": ["{\"{a}\",\"{a,b}\"}", "{\"{a,b,c}\"}", "{\"{abc}\"}"]}

-- Identity
CREATE TABLE identities (a int GENERATED ALWAYS AS IDENTITY, b int GENERATED BY DEFAULT AS IDENTITY CHECK (b > 0), c serial);
--> exact identities {"a": [1], "b": [1, 0, null], "c": [null]}

-- A composite with a NULL field is not NULL, though it fails IS NOT NULL
CREATE TYPE duo AS (x int, y positive);
CREATE DOMAIN some_duo AS duo NOT NULL;
CREATE TABLE duo_column (a duo NOT NULL);
--> exact duo_column {"a": ["(1,1)", "(1,)", "(,)", "(1,0)", null]}
CREATE TABLE duo_domain (a some_duo, b some_duo[]);
--> exact duo_domain {"a": ["(1,1)", "(1,)", "(,)", null], "b": ["{\"(,)\"}", "{NULL}"]}
CREATE TABLE duo_checked (a duo NOT NULL CHECK (a IS NOT NULL), b duo CHECK (b IS NULL));
--> exact duo_checked {"a": ["(1,1)", "(1,)", null], "b": ["(,)", "(1,)"]}
CREATE TYPE nest AS (inside duo, needed present);
CREATE TABLE nested (a nest CHECK (a IS NOT NULL OR a IS NULL), CHECK (((a).inside).x < 5));
--> exact nested {"a": ["(\"(,)\",1)", "(,1)", "(\"(9,1)\",1)", "(\"(1,0)\",1)", "(\"(1,1)\",)", null]}
CREATE TABLE duo_counted (a duo, b duo, CHECK (num_nonnulls(a, b) = 1), CHECK (coalesce(a, b) IS DISTINCT FROM ROW(1, NULL)::duo));
--> exact duo_counted {"a": ["(,)", "(1,)"], "b": ["(,)", "(1,1)"]}

-- Text that does not compare by its bytes, within other types
CREATE TYPE badge AS (name citext, code char(3));
CREATE TABLE badges (a badge, b badge, CHECK (a = b));
--> may-defer badges {"a": ["(x,a)"], "b": ["(X,a)", "(x,\"a \")", "(y,a)"]}
CREATE TABLE badge_fields (a badge CHECK ((a).name = 'x' AND (a).code = 'a' AND length((a).code) = 1));
--> exact badge_fields {"a": ["(X,a)", "(y,a)", "(x,\"a    \")", "(x,ab)"]}
CREATE TABLE ci_items (a citext[] CHECK (a <@ '{x,y}'), b citext[] CHECK ('x' = ANY (b) AND array_position(b, 'Y') IS NULL), CHECK (a <> b));
--> exact ci_items {"a": ["{X}", "{z}"], "b": ["{x}", "{X,z}", "{x,y}"]}
CREATE TABLE padded_items (a char(3)[] CHECK (a && '{x}'), b char(2)[], CHECK (a = b));
--> exact padded_items {"a": ["{x}", "{y}"], "b": ["{x}", "{xx}"]}

-- Ranges of the user's own are continuous, and may order as they like
CREATE TYPE steps AS RANGE (subtype = int);
CREATE TYPE letters AS RANGE (subtype = text, collation = "C");
CREATE TABLE own_ranges (a steps CHECK (NOT isempty(a) AND upper(a) < 3), b letters CHECK (b @> 'B'::text));
--> may-defer own_ranges {"a": ["(1,2)", "[1,2]", "[1,3]"], "b": ["[A,a]", "[a,b]"]}
CREATE TYPE positives AS RANGE (subtype = positive);
CREATE TABLE many_ranges (a int4multirange CHECK (NOT isempty(a)), b positives NOT NULL);
--> may-miss many_ranges {"a": ["{}", "{[1,2)}"], "b": ["(1,2)", "[0,2]"]}

-- Collations
CREATE TABLE bytewise (a text COLLATE "C" CHECK (a < 'a'), b text COLLATE "POSIX" CHECK (upper(b) = b AND b !~ '\w\w'));
--> exact bytewise {"a": ["Z", "b", "é"], "b": ["é", "i", "éé", "II"]}
DO $$ BEGIN
    CREATE COLLATION blind (provider = icu, locale = '@colStrength=secondary', deterministic = false);
EXCEPTION WHEN OTHERS THEN
    -- The server was built without ICU.
    CREATE COLLATION blind FROM "C";
END $$;
CREATE DOMAIN blind_text AS text COLLATE blind;
CREATE FUNCTION is_x(t text) RETURNS boolean LANGUAGE plpgsql AS $$BEGIN RETURN t = 'x'; END$$;
CREATE TABLE blind_column (a text COLLATE blind CHECK (a IN ('x', 'y')), b blind_text CHECK (is_x(b)));
--> may-defer blind_column {"a": ["x", "X", "z"], "b": ["X", "z"]}
CREATE TABLE blind_within (a blind_text[] CHECK (a <@ '{x}'), b text CHECK (nullif(b COLLATE blind, 'x') IS NULL), c blind_text CHECK (CASE c || '' WHEN 'x' THEN true ELSE false END));
--> may-defer blind_within {"a": ["{X}"], "b": ["X", "x"], "c": ["X", "x"]}

-- Names that shadow built-in ones
CREATE FUNCTION length(int) RETURNS int LANGUAGE sql RETURN 7;
CREATE FUNCTION abs(int) RETURNS int LANGUAGE sql RETURN -1;
CREATE FUNCTION lower(varchar) RETURNS text LANGUAGE sql RETURN 'mine';
CREATE FUNCTION always(int, int) RETURNS boolean LANGUAGE sql RETURN true;
CREATE OPERATOR < (leftarg = int, rightarg = int, function = always);
CREATE TABLE shadowed (a int CHECK (traps.abs(a) = -1 AND length(a) = 7 AND a OPERATOR(traps.<) 0 AND a < 5), b varchar CHECK (lower(b) = 'mine'));
--> exact shadowed {"a": [1, 5], "b": ["x"]}
CREATE FUNCTION ours_first(n int) RETURNS boolean LANGUAGE sql SET search_path = traps, pg_catalog AS 'SELECT abs(n) = -1 AND n < 0';
CREATE FUNCTION ours_last(n int) RETURNS boolean LANGUAGE sql SET search_path = traps AS 'SELECT abs(n) < 2';
CREATE FUNCTION ours_closer(t varchar) RETURNS boolean LANGUAGE plpgsql SET search_path = traps AS $$BEGIN RETURN lower(t) = 'mine'; END$$;
CREATE TABLE pathed (a int CHECK (ours_first(a)), b int CHECK (ours_last(b)), c varchar CHECK (ours_closer(c)));
--> exact pathed {"a": [1], "b": [1, 2], "c": ["x"]}
CREATE FUNCTION path_inside(n int) RETURNS boolean LANGUAGE sql AS 'SELECT n < 0';
CREATE FUNCTION path_outside(n int) RETURNS boolean LANGUAGE sql SET search_path = traps, pg_catalog AS 'SELECT path_inside(n)';
CREATE FUNCTION path_printed(n int) RETURNS boolean LANGUAGE sql SET search_path = traps, pg_catalog RETURN path_inside(n);
CREATE TABLE path_inherited (a int CHECK (path_outside(a)), b int CHECK (path_printed(b)));
--> may-defer path_inherited {"a": [1], "b": [1]}
CREATE DOMAIN int4 AS numeric;
CREATE FUNCTION own_type(n numeric) RETURNS boolean LANGUAGE sql SET search_path = traps, pg_catalog AS 'SELECT n::int4 = n AND n::integer = 2';
CREATE TABLE type_shadowed (a numeric CHECK (own_type(a)));
--> exact type_shadowed {"a": [1.5, 1]}
CREATE FUNCTION parity(int) RETURNS uuid LANGUAGE sql RETURN NULL::uuid;
CREATE CAST (int AS uuid) WITH FUNCTION parity;
CREATE TABLE own_cast (a int CHECK (a::uuid IS NULL));
--> exact own_cast {"a": [1]}

-- Settings of a function that change what its body means
CREATE FUNCTION is_noon(t timestamptz) RETURNS boolean LANGUAGE sql SET timezone = 'Asia/Tokyo' AS 'SELECT extract(hour FROM t) = 12';
CREATE FUNCTION is_early(d date) RETURNS boolean LANGUAGE sql SET datestyle = 'DMY' AS $$SELECT d < '01/02/2000'$$;
CREATE FUNCTION is_tab(t text) RETURNS boolean LANGUAGE sql SET standard_conforming_strings = off SET escape_string_warning = off AS $$SELECT t = '\t'$$;
CREATE FUNCTION is_there(n int) RETURNS boolean LANGUAGE sql SET transform_null_equals = on AS 'SELECT (n = NULL) IS FALSE';
CREATE TABLE settings (a timestamptz CHECK (is_noon(a)), b date CHECK (is_early(b)));
--> may-defer settings {"a": ["2000-01-01 03:00Z"], "b": ["2000-01-15"]}
CREATE TABLE escapes_setting (a text CHECK (is_tab(a)));
--> may-defer escapes_setting {"a": ["\t"]}
CREATE TABLE null_setting (a int CHECK (is_there(a)));
--> may-defer null_setting {"a": [1]}
CREATE FUNCTION in_tokyo(t timestamp) RETURNS timestamptz LANGUAGE sql SET timezone = 'Asia/Tokyo' RETURN t::timestamptz;
CREATE TABLE zone_setting (a timestamp CHECK (in_tokyo(a) <> a::timestamptz));
--> may-defer zone_setting {"a": ["2000-01-01"]}

-- Errors that the planner removes, or that a guard skips
CREATE FUNCTION ignores(a int, b int) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT b > 0';
CREATE TABLE folded (a int, CHECK (1 / a + NULL > 0), CHECK (1 / a > 0 OR true), CHECK (ignores(1 / a, 1)), CHECK (NOT (1 / a > 0 AND false)));
--> exact folded {"a": [0, 1]}
CREATE TABLE factored (a int, b int, CHECK ((1 / a > 0 AND b = 1) OR b = 1));
--> may-miss factored {"a": [0, 1], "b": [1, 2]}
CREATE TABLE guard_is_null (a int, b int, CHECK (b > 0 AND 1 / a > 0), CHECK (coalesce(b, 1 / a) > 0));
--> exact guard_is_null {"a": [0, 1], "b": [1, 0]}

-- What PostgreSQL 18 added. An older server gets the second statement.
CREATE FUNCTION since_18(newer text, older text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN EXECUTE CASE WHEN current_setting('server_version_num')::int >= 180000 THEN newer ELSE older END; END $$;
CREATE TABLE computed (a int, b int);
SELECT since_18(
    'ALTER TABLE computed ADD g int GENERATED ALWAYS AS (1 / a) NOT NULL, ADD h smallint GENERATED ALWAYS AS (b * 1000), ADD CHECK (a = 1 OR h > 0)',
    'ALTER TABLE computed ADD g int GENERATED ALWAYS AS (1 / a) STORED NOT NULL');
--> exact computed {"a": [1, 0, 2], "b": [1, 0, 99]}
CREATE TABLE waived (a int, b int, c int CHECK (c > 0));
CREATE TABLE waived_heir () INHERITS (waived);
SELECT since_18('ALTER TABLE waived ADD CHECK (a > 0) NOT ENFORCED, ADD NOT NULL b NO INHERIT, ADD NOT NULL c NOT VALID', 'SELECT');
--> exact waived_heir {"b": [1], "c": [1]}
--> exact waived {"a": [0], "b": [1, null], "c": [1, null]}
