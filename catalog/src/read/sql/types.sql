SELECT t.oid, ARRAY[n.nspname, t.typname] AS name,
  t.oid >= {first_user_oid} AND n.nspname !~ '^pg_temp_' AS user_defined,
  t.typarray AS array,
  CASE
    WHEN t.typtype = 'e' THEN json_build_object('Enum', ARRAY(
      SELECT e.enumlabel FROM pg_enum e WHERE e.enumtypid = t.oid ORDER BY e.enumsortorder))
    WHEN t.typtype = 'd' THEN json_build_object('Domain', json_build_object(
      'base', t.typbasetype, 'typmod', t.typtypmod, 'collation', t.typcollation,
      'not_null', t.typnotnull, 'default', pg_get_expr(t.typdefaultbin, 0)))
    WHEN t.typtype = 'r' AND t.oid >= {first_user_oid} THEN (
      SELECT json_build_object('Range', json_build_object(
        'subtype', r.rngsubtype, 'collation', r.rngcollation,
        'operator_class', r.rngsubopc, 'canonical', r.rngcanonical::oid))
      FROM pg_range r WHERE r.rngtypid = t.oid)
    WHEN t.typtype = 'c' THEN json_build_object('Row', t.typrelid)
    WHEN t.typtype = 'b' THEN '"Base"'::json
    ELSE '"Other"'::json
  END AS shape
FROM pg_type t
JOIN pg_namespace n ON n.oid = t.typnamespace
WHERE NOT EXISTS (SELECT FROM pg_type element WHERE element.typarray = t.oid)
