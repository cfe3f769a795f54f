SELECT r.ev_class AS relation, r.rulename AS name,
  CASE r.ev_type WHEN '2' THEN 'Update' ELSE 'Insert' END AS event,
  r.ev_qual::text <> '<>' AS conditional
FROM pg_rewrite r
WHERE r.is_instead AND r.ev_type IN ('2', '3') AND r.ev_enabled IN ('O', 'A')
