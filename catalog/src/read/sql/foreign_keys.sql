SELECT k.conrelid AS relation, k.conname AS name, k.conkey AS columns,
  k.confrelid AS target, k.confkey AS target_columns,
  CASE k.confmatchtype WHEN 'f' THEN 'Full' ELSE 'Simple' END AS match_type,
  {conperiod} AS period, {timing} AS timing,
  NOT k.convalidated AS not_valid, NOT {conenforced} AS not_enforced,
  parent.conname AS parent, d.description AS comment
FROM pg_constraint k
LEFT JOIN pg_constraint parent ON parent.oid = k.conparentid
LEFT JOIN pg_description d ON (d.objoid, d.classoid) = (k.oid, k.tableoid)
WHERE k.contype = 'f' AND parent.conrelid IS DISTINCT FROM k.conrelid
