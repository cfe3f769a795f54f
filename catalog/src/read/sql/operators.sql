SELECT o.oid, ARRAY[n.nspname, o.oprname] AS name,
  o.oprleft AS left, o.oprright AS right, o.oprresult AS returns, o.oprcode::oid AS function
FROM pg_operator o
JOIN pg_namespace n ON n.oid = o.oprnamespace
WHERE o.oid >= {first_user_oid} AND o.oprcode <> 0 AND n.nspname !~ '^pg_temp_'
