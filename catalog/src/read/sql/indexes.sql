SELECT i.indrelid AS relation, c.relname AS name,
  CASE k.contype WHEN 'p' THEN 'Primary' WHEN 'u' THEN 'Unique' WHEN 'x' THEN NULL ELSE 'UniqueIndex' END AS kind,
  i.indkey[0:i.indnkeyatts - 1] AS columns, i.indcollation AS collations, i.indclass AS operator_classes,
  CASE WHEN i.indexprs IS NULL THEN '{}' ELSE ARRAY(
    SELECT pg_get_indexdef(i.indexrelid, part, false) FROM generate_series(1, i.indnkeyatts) part ORDER BY part)
  END AS definitions,
  CASE WHEN k.contype IS DISTINCT FROM 'x' THEN '{}' ELSE ARRAY(
    SELECT refobjsubid FROM pg_depend WHERE (classid, objid, refobjid) = (c.tableoid, c.oid, i.indrelid))
  END AS other_columns,
  pg_get_expr(i.indpred, i.indrelid) AS predicate,
  {indnullsnotdistinct} AS nulls_not_distinct, coalesce({conperiod}, false) AS without_overlaps,
  {timing} AS timing,
  CASE WHEN c.relispartition THEN (
    SELECT ARRAY[n.nspname, p.relname] FROM pg_inherits h
    JOIN pg_class p ON p.oid = h.inhparent JOIN pg_namespace n ON n.oid = p.relnamespace
    WHERE h.inhrelid = c.oid)
  END AS parent,
  coalesce(on_constraint.description, on_index.description) AS comment
FROM pg_index i
JOIN pg_class c ON c.oid = i.indexrelid
LEFT JOIN pg_constraint k ON k.conindid = i.indexrelid AND k.contype IN ('p', 'u', 'x')
LEFT JOIN pg_description on_constraint ON (on_constraint.objoid, on_constraint.classoid) = (k.oid, k.tableoid)
LEFT JOIN pg_description on_index ON (on_index.objoid, on_index.classoid, on_index.objsubid) = (c.oid, c.tableoid, 0)
-- An index that is not yet valid already refuses duplicates once it is ready.
WHERE (i.indisunique OR i.indisexclusion) AND i.indisready AND i.indrelid >= {first_user_oid}
  AND c.relpersistence <> 't' AND c.relnamespace <> 'pg_toast'::regnamespace
