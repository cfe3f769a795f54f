SELECT c.oid, c.castsource AS source, c.casttarget AS target, c.castfunc AS function,
  CASE c.castcontext WHEN 'i' THEN 'Implicit' WHEN 'a' THEN 'Assignment' ELSE 'Explicit' END AS context,
  c.castmethod = 'b' AS binary
FROM pg_cast c
-- From 14 on, every range type comes with a cast to its multirange.
WHERE c.oid >= {first_user_oid} AND NOT EXISTS (
  SELECT FROM pg_depend d WHERE (d.classid, d.objid, d.deptype) = (c.tableoid, c.oid, 'i'))
  AND NOT EXISTS (
  SELECT FROM pg_depend d WHERE (d.classid, d.objid, d.deptype) = ('pg_proc'::regclass, c.castfunc, 'i'))
