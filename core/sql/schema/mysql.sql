-- The profile's database or, when it names none, all but the server's own.
SELECT
  NULLIF(c.table_schema, COALESCE(DATABASE(), '')),
  c.table_name,
  (c.table_schema, c.table_name) IN (SELECT table_schema, table_name FROM information_schema.views),
  c.column_name,
  CAST(c.column_type AS CHAR),
  c.column_key = 'PRI',
  c.is_nullable = 'NO'
FROM information_schema.columns AS c
WHERE c.table_schema = DATABASE() OR (
  DATABASE() IS NULL
  AND c.table_schema NOT IN ('information_schema', 'mysql', 'performance_schema', 'sys')
)
ORDER BY c.table_schema, c.table_name, c.ordinal_position
