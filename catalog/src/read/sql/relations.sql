SELECT c.oid, ARRAY[n.nspname, c.relname] AS name,
  CASE c.relkind WHEN 'r' THEN 'Ordinary' WHEN 'p' THEN 'Partitioned' WHEN 'f' THEN 'Foreign' END AS kind,
  c.relkind = 'c' AS is_type, c.relispartition AS is_partition,
  ARRAY(SELECT i.inhparent FROM pg_inherits i WHERE i.inhrelid = c.oid ORDER BY i.inhseqno) AS parents,
  CASE WHEN c.relispartition THEN regexp_replace(pg_get_partition_constraintdef(c.oid),
    $$satisfies_hash_partition\('\d+'::oid$$, $$satisfies_hash_partition('0'::oid$$, 'g')
  END AS partition_constraint,
  d.description AS comment
FROM pg_class c
JOIN pg_namespace n ON n.oid = c.relnamespace
LEFT JOIN pg_description d ON (d.objoid, d.classoid, d.objsubid) = (c.oid, c.tableoid, 0)
WHERE c.oid >= {first_user_oid} AND c.relkind IN ('r', 'p', 'f', 'c', 'v', 'm')
  AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
