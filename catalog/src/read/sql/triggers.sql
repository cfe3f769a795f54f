SELECT t.tgrelid AS relation, t.tgname AS name,
  t.tgtype & 4 <> 0 AS on_insert, t.tgtype & 16 <> 0 AS on_update, t.tgattr AS update_of,
  CASE WHEN t.tgqual IS NOT NULL THEN pg_get_triggerdef(t.oid) END AS definition,
  ARRAY[n.nspname, p.proname] AS function,
  -- Each argument ends with a zero byte.
  ARRAY(
    SELECT convert_from(decode(hex[1], 'hex'), getdatabaseencoding())
    FROM regexp_matches(encode(t.tgargs, 'hex'), '((?:[1-9a-f].|0[1-9a-f])*)00', 'g') WITH ORDINALITY m (hex, place)
    ORDER BY place) AS arguments,
  t.tgparentid <> 0 AS inherited
FROM pg_trigger t
JOIN pg_proc p ON p.oid = t.tgfoid
JOIN pg_namespace n ON n.oid = p.pronamespace
-- The bits of tgtype: 1 for each row, 2 before, 4 insert, 16 update.
WHERE t.tgtype & 3 = 3 AND t.tgtype & 20 <> 0 AND t.tgenabled IN ('O', 'A')
