SELECT a.attrelid AS relation, a.attnum AS number, a.attname AS name,
  a.atttypid AS ty, a.atttypmod AS typmod, a.attcollation AS collation, a.attnotnull AS not_null,
  CASE a.attidentity WHEN 'a' THEN 'Always' WHEN 'd' THEN 'ByDefault' END AS identity,
  CASE WHEN NOT a.atthasdef THEN NULL
    ELSE json_build_object(
      CASE a.attgenerated WHEN 's' THEN 'Stored' WHEN 'v' THEN 'Virtual' ELSE 'Default' END,
      (SELECT pg_get_expr(f.adbin, CASE WHEN a.attgenerated = '' THEN 0 ELSE f.adrelid END)
       FROM pg_attrdef f WHERE (f.adrelid, f.adnum) = (a.attrelid, a.attnum)))
  END AS value,
  d.description AS comment
FROM pg_attribute a
JOIN pg_class c ON c.oid = a.attrelid
LEFT JOIN pg_description d ON (d.objoid, d.classoid, d.objsubid) = (c.oid, c.tableoid, a.attnum)
WHERE c.oid >= {first_user_oid} AND c.relkind IN ('r', 'p', 'f', 'c', 'v', 'm')
  AND c.relpersistence <> 't' AND a.attnum > 0 AND NOT a.attisdropped
