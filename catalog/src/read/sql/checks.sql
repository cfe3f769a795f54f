SELECT k.conrelid AS relation, k.contypid AS domain, k.conname AS name,
  pg_get_expr(k.conbin, k.conrelid) AS expression, coalesce(k.conkey, '{}') AS columns,
  NOT k.convalidated AS not_valid, NOT {conenforced} AS not_enforced, k.connoinherit AS no_inherit,
  k.coninhcount > 0 AND (NOT k.conislocal OR c.relispartition) AS inherited,
  d.description AS comment
FROM pg_constraint k
LEFT JOIN pg_class c ON c.oid = k.conrelid
LEFT JOIN pg_description d ON (d.objoid, d.classoid) = (k.oid, k.tableoid)
WHERE k.contype = 'c' AND c.relpersistence IS DISTINCT FROM 't'
