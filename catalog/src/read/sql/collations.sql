SELECT c.oid, ARRAY[n.nspname, c.collname] AS name, c.oid >= {first_user_oid} AS user_defined,
  CASE c.collprovider WHEN 'i' THEN 'Icu' WHEN 'b' THEN 'Builtin' ELSE 'Libc' END AS provider,
  coalesce({colllocale}, c.collcollate::text, '') AS locale,
  nullif(c.collctype::text, c.collcollate::text) AS ctype,
  {collicurules} AS rules, c.collisdeterministic AS deterministic
FROM pg_collation c
JOIN pg_namespace n ON n.oid = c.collnamespace
WHERE c.collprovider <> 'd' AND n.nspname !~ '^pg_temp_'
  AND c.collencoding IN (-1, pg_char_to_encoding(getdatabaseencoding()))
