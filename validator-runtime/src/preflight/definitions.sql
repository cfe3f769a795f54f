-- The unique indexes and foreign keys of the table $1.$2, as the pieces of SQL that look them up.
WITH RECURSIVE subject AS (
    SELECT c.oid, coalesce(pg_catalog.pg_partition_root(c.oid)::oid, c.oid)::int8 AS family,
        triggers.sources, triggers.is_plain
    FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace,
    -- A trigger that writes other rows may remove the duplicate or create the target.
    LATERAL (
        SELECT coalesce(string_agg(DISTINCT lower(p.prosrc), ' '), '') AS sources,
            bool_or(g.tgtype & 2 = 2 AND body.delegates) IS NOT TRUE AS is_plain
        FROM pg_catalog.pg_trigger g JOIN pg_catalog.pg_proc p ON p.oid = g.tgfoid,
        -- Only a volatile function can write on its behalf.
        LATERAL (
            SELECT p.prosrc ~* $$\m(perform|execute|call)\M$$ OR EXISTS (
                SELECT FROM pg_catalog.pg_proc f
                WHERE f.provolatile = 'v' AND f.pronamespace <> 'pg_catalog'::pg_catalog.regnamespace
                    AND f.oid <> p.oid AND strpos(lower(p.prosrc), lower(f.proname)) > 0
            ) AS delegates
        ) body
        WHERE g.tgrelid = ANY (c.oid || ARRAY(SELECT relid::oid FROM pg_catalog.pg_partition_tree(c.oid)))
            AND g.tgtype & 20 <> 0 AND g.tgenabled <> 'D'
            AND (body.delegates OR p.prosrc ~* $$\m(insert\s+into|delete\s+from|merge\s+into|update\s[^;]*\sset|truncate)\M$$)
    ) triggers
    WHERE n.nspname = $1 AND c.relname = $2
), reference AS (
    SELECT k.* FROM pg_catalog.pg_constraint k JOIN subject s ON s.oid = k.conrelid
    WHERE k.contype = 'f' AND NOT k.condeferrable
), relation AS (
    -- A key of a table that is not partitioned knows nothing of its heirs' rows.
    SELECT c.oid, coalesce(pg_catalog.pg_partition_root(c.oid)::oid, c.oid)::int8 AS family,
        format('%s%I.%I', CASE WHEN c.relkind <> 'p' THEN 'ONLY ' END, n.nspname, c.relname) AS source,
        lower(c.relname::text) AS bare_name,
        pg_catalog.has_schema_privilege(n.oid, 'USAGE') AND pg_catalog.has_table_privilege(c.oid, 'SELECT') AS is_readable
    FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
    WHERE c.oid IN (SELECT oid FROM subject UNION SELECT confrelid FROM reference)
), typed AS (
    SELECT a.attrelid, a.attnum, a.attname, a.attcollation, a.atttypid
    FROM pg_catalog.pg_attribute a JOIN relation r ON r.oid = a.attrelid
    WHERE a.attnum > 0 AND NOT a.attisdropped
    UNION ALL
    SELECT a.attrelid, a.attnum, a.attname, a.attcollation, t.typbasetype
    FROM typed a JOIN pg_catalog.pg_type t ON t.oid = a.atttypid
    WHERE t.typtype = 'd'
), attribute AS (
    -- Without its domains, so that a cast raises none of their errors.
    SELECT a.attrelid, a.attnum, a.attname::text AS name, '::' || pg_catalog.format_type(a.atttypid, -1) AS type,
        coalesce(' COLLATE ' || nullif(a.attcollation, 0)::regcollation, '') AS collated
    FROM typed a JOIN pg_catalog.pg_type t ON t.oid = a.atttypid
    WHERE t.typtype <> 'd'
), operator AS NOT MATERIALIZED (
    SELECT o.oid, format('OPERATOR(%s.%s)', o.oprnamespace::regnamespace, o.oprname) AS name
    FROM pg_catalog.pg_operator o
)
SELECT s.family, '' AS trigger_sources, c.relname::text AS name, 'u' AS kind, i.indisprimary AS is_primary,
    s.is_plain AND i.indimmediate AS is_immediate, true AS is_validated, false AS is_full,
    to_jsonb(i) @> '{"indnullsnotdistinct": true}' AS nulls_are_equal,
    r.source, r.bare_name, r.family AS target_family, coalesce(pg_catalog.pg_get_expr(i.indpred, i.indrelid), 'true') AS filter,
    read.names, read.casts, part.expressions, part.operators,
    '{}'::text[] AS target_names, '{}'::text[] AS target_casts
FROM subject s
JOIN relation r ON r.oid = s.oid
JOIN pg_catalog.pg_index i ON i.indrelid = s.oid
JOIN pg_catalog.pg_class c ON c.oid = i.indexrelid,
LATERAL (
    SELECT array_agg(a.name ORDER BY a.attnum) AS names, array_agg(a.type || a.collated ORDER BY a.attnum) AS casts,
        bool_and(a.name IS NOT NULL) AS is_whole
    FROM (
        SELECT i.indkey[at]::int FROM generate_series(0, i.indnkeyatts - 1) at WHERE i.indkey[at] <> 0
        UNION
        SELECT found[1]::int FROM regexp_matches(concat(i.indexprs, i.indpred), ':varattno (-?[0-9]+)', 'g') found
    ) used (attnum)
    LEFT JOIN attribute a ON (a.attrelid, a.attnum) = (s.oid, used.attnum)
) read,
LATERAL (
    SELECT array_agg(
            format('(%s)', pg_catalog.pg_get_indexdef(i.indexrelid, at + 1, false))
                || coalesce(a.type, '')
                || coalesce(' COLLATE ' || nullif(i.indcollation[at], 0)::regcollation, '')
            ORDER BY at
        ) AS expressions,
        array_agg(o.name ORDER BY at) AS operators
    FROM generate_series(0, i.indnkeyatts - 1) at
    JOIN pg_catalog.pg_opclass f ON f.oid = i.indclass[at]
    JOIN pg_catalog.pg_amop m ON (m.amopfamily, m.amoplefttype, m.amoprighttype, m.amopstrategy) = (f.opcfamily, f.opcintype, f.opcintype, 3)
    JOIN operator o ON o.oid = m.amopopr
    LEFT JOIN attribute a ON (a.attrelid, a.attnum) = (s.oid, i.indkey[at])
) part
WHERE i.indisunique AND i.indisvalid AND NOT i.indisexclusion AND r.is_readable AND read.is_whole
    AND cardinality(part.operators) = i.indnkeyatts
UNION ALL
SELECT s.family, '', k.conname::text, 'f', false,
    s.is_plain, k.convalidated, k.confmatchtype = 'f', false,
    r.source, r.bare_name, r.family, 'true',
    pair.names, pair.casts, pair.expressions, pair.operators,
    pair.target_names, pair.target_casts
FROM subject s, reference k
JOIN relation r ON r.oid = k.confrelid,
LATERAL (
    -- The target's collation decides.
    SELECT array_agg(own.name ORDER BY at) AS names, array_agg(own.type ORDER BY at) AS casts,
        array_agg(format('%I%s', target.name, target.type) ORDER BY at) AS expressions,
        array_agg(o.name ORDER BY at) AS operators, array_agg(target.name ORDER BY at) AS target_names,
        array_agg(target.type || target.collated ORDER BY at) AS target_casts
    FROM generate_subscripts(k.conkey, 1) at
    JOIN attribute own ON (own.attrelid, own.attnum) = (k.conrelid, k.conkey[at])
    JOIN attribute target ON (target.attrelid, target.attnum) = (k.confrelid, k.confkey[at])
    JOIN operator o ON o.oid = k.conpfeqop[at]
) pair
-- A foreign key sees the rows that a policy hides from us.
WHERE r.is_readable AND NOT pg_catalog.row_security_active(k.confrelid)
    AND pg_catalog.current_setting('session_replication_role') <> 'replica'
    -- These two columns are new in PostgreSQL 18.
    AND NOT to_jsonb(k) @> '{"conenforced": false}' AND NOT to_jsonb(k) @> '{"conperiod": true}'
UNION ALL
SELECT s.family, s.sources, '', 't', false, false, false, false, false, '', '', s.family, '', '{}', '{}', '{}', '{}', '{}', '{}'
FROM subject s
