SELECT c.oid, ARRAY[n.nspname, c.opcname] AS name
FROM pg_opclass c
JOIN pg_namespace n ON n.oid = c.opcnamespace
WHERE NOT c.opcdefault
