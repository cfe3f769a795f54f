-- Everything that changes how an expression is rendered.
SET LOCAL search_path = '';
SET LOCAL DateStyle = 'ISO, MDY';
SET LOCAL IntervalStyle = postgres;
SET LOCAL TimeZone = 'UTC';
SET LOCAL extra_float_digits = 3;
SET LOCAL bytea_output = hex;
SET LOCAL standard_conforming_strings = on;
SET LOCAL quote_all_identifiers = off;
SET LOCAL lc_monetary = 'C';
-- Compiling these queries takes longer than running them.
SET LOCAL jit = off;
-- Rendering waits for a table that a migration holds.
SET LOCAL lock_timeout = '30s';
SET LOCAL statement_timeout = 0
