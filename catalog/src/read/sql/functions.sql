WITH builtin AS (
  SELECT proname, proargtypes FROM pg_proc
  WHERE pronamespace = 'pg_catalog'::regnamespace AND oid < {first_user_oid})
SELECT p.oid, ARRAY[n.nspname, p.proname] AS name, p.oid >= {first_user_oid} AS user_defined,
  CASE p.prokind WHEN 'p' THEN 'Procedure' WHEN 'a' THEN 'Aggregate' WHEN 'w' THEN 'Window' ELSE 'Function' END AS kind,
  ARRAY(
    SELECT json_build_object(
      'name', nullif(p.proargnames[place], ''), 'ty', ty,
      'mode', CASE coalesce(p.proargmodes[place], 'i')
        WHEN 'i' THEN 'In' WHEN 'b' THEN 'InOut' WHEN 'v' THEN 'Variadic' ELSE 'Out' END,
      'default', CASE WHEN p.pronargdefaults > 0 THEN pg_get_function_arg_default(p.oid, place::int) END)
    FROM unnest(coalesce(p.proallargtypes, p.proargtypes::oid[])) WITH ORDINALITY a (ty, place)
    ORDER BY place) AS arguments,
  p.prorettype AS returns, p.proretset AS returns_set, p.proisstrict AS strict,
  CASE p.provolatile WHEN 'i' THEN 'Immutable' WHEN 's' THEN 'Stable' ELSE 'Volatile' END AS volatility,
  l.lanname AS language, coalesce(p.proconfig, '{}') AS settings,
  CASE WHEN l.lanname NOT IN ('c', 'internal') THEN p.prosrc END AS source,
  p.proname IN (SELECT proname FROM builtin) AS overloads_builtin,
  (p.proname, p.proargtypes) IN (SELECT * FROM builtin) AS hidden_by_builtin,
  {prosqlbody} AS standard_body
FROM pg_proc p
JOIN pg_namespace n ON n.oid = p.pronamespace
JOIN pg_language l ON l.oid = p.prolang
WHERE n.nspname !~ '^pg_temp_' AND p.oid IN (
  SELECT oid FROM pg_proc WHERE oid >= {first_user_oid}
  UNION SELECT oprcode FROM pg_operator WHERE oid >= {first_user_oid}
  UNION SELECT castfunc FROM pg_cast WHERE oid >= {first_user_oid})
