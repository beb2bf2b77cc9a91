-- A view or virtual table that cannot be opened has no columns, and asking for them would fail.
SELECT NULL, t.name, t.type = 'view', c.name, c.type, c.pk > 0, c."notnull"
FROM pragma_table_list AS t
LEFT JOIN pragma_table_xinfo(CASE WHEN t.ncol > 0 THEN t.name END) AS c ON c.hidden <> 1
WHERE t.schema = 'main' AND t.type <> 'shadow' AND t.name NOT LIKE 'sqlite\_%' ESCAPE '\'
ORDER BY t.name COLLATE NOCASE, c.cid
