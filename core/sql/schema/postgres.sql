SELECT
  CASE WHEN NOT pg_table_is_visible(t.oid) THEN n.nspname END,
  t.relname,
  (t.relkind IN ('v', 'm'))::int,
  c.attname,
  format_type(c.atttypid, c.atttypmod),
  (c.attnum = ANY (k.conkey))::int,
  c.attnotnull::int
FROM pg_class AS t
JOIN pg_namespace AS n ON n.oid = t.relnamespace
LEFT JOIN pg_attribute AS c ON c.attrelid = t.oid AND c.attnum > 0 AND NOT c.attisdropped
LEFT JOIN pg_constraint AS k ON k.conrelid = t.oid AND k.contype = 'p'
WHERE t.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT t.relispartition
  AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
ORDER BY 1 NULLS FIRST, 2, c.attnum
