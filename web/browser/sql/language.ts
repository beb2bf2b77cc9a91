// Each database's SQL for CodeMirror: its keywords, its quoting, and completion from its schema.
import type { Completion, CompletionContext } from "@codemirror/autocomplete";
import { MySQL, PostgreSQL, sql, SQLite, type SQLNamespace } from "@codemirror/lang-sql";
import { syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { statementRanges } from "../../../core/sql/split.ts";
import type { Driver, Table } from "../../../core/sql/types.ts";

const DIALECTS = { sqlite: SQLite, postgres: PostgreSQL, mysql: MySQL };

/** Words that one of the databases does not take as a bare name. */
const RESERVED = new Set(
  ("add all alter analyze and any array as asc between both by call case cast change check " +
    "collate column commit condition constraint create cross current_date current_time " +
    "current_user database default delete desc distinct do drop else end except exists false " +
    "fetch for foreign from full grant group groups having in index inner insert intersect " +
    "interval into is join key keys left like limit lock match natural not null offset on only " +
    "option or order outer primary range rank read references release returning right rows " +
    "select set show table then to transaction trigger true union unique update usage user " +
    "using values when where window with write").split(" "),
);

function quote(name: string, driver: Driver): string {
  const mark = driver === "mysql" ? "`" : '"';
  return mark + name.replaceAll(mark, mark + mark) + mark;
}

/** A name as one would type it: in quotes only where it needs them. */
export function identifier(name: string, driver: Driver): string {
  const plain = driver === "postgres" ? /^[a-z_][a-z\d_]*$/ : /^[a-z_]\w*$/i;
  return plain.test(name) && !RESERVED.has(name.toLowerCase()) ? name : quote(name, driver);
}

export function qualifiedName({ schema, name }: Table, driver: Driver): string {
  return (schema === null ? [name] : [schema, name]).map((part) => quote(part, driver)).join(".");
}

function columnOptions({ columns }: Table, driver: Driver): Completion[] {
  return columns.map(({ name, type }) => {
    return { label: name, apply: identifier(name, driver), detail: type, boost: 2 };
  });
}

function namespaceOf(tables: Table[], driver: Driver): SQLNamespace {
  // A dot in a key would part it in two.
  const key = (name: string) => name.replaceAll(".", "\\.");
  return Object.fromEntries(tables.map((table) => {
    const { schema, name, isView } = table;
    const detail = isView ? "view" : "table";
    const self = { label: name, apply: identifier(name, driver), detail, boost: 1 };
    const path = schema === null ? key(name) : `${key(schema)}.${key(name)}`;
    return [path, { self, children: columnOptions(table, driver) }];
  }));
}

/** CodeMirror offers columns only after `table.`; this adds those of the statement's tables. */
function bareColumns(tables: Table[], driver: Driver) {
  return (context: CompletionContext) => {
    const { state, pos, explicit } = context;
    const word = context.matchBefore(/[\p{L}\d_]*/u)!;
    const isQualified = state.sliceDoc(Math.max(0, word.from - 1), word.from) === ".";
    const isInText = /String|Comment|Quoted/.test(syntaxTree(state).resolveInner(pos, -1).name);
    if (isQualified || isInText || (word.text === "" && !explicit)) return null;
    const range = [...statementRanges(state.doc.toString(), driver)]
      .findLast(({ from }) => from <= pos);
    const statement = range ? state.sliceDoc(range.from, range.to).toLowerCase() : "";
    const names = new Set(statement.match(/[\p{L}\d_]+/gu));
    for (const [, , quoted] of statement.matchAll(/(["`])(.*?)\1/g)) names.add(quoted);
    const options = tables
      .filter(({ name }) => names.has(name.toLowerCase()))
      .flatMap((table) => columnOptions(table, driver));
    return { from: word.from, options, validFor: /^[\p{L}\d_]*$/u };
  };
}

export function sqlLanguage(driver: Driver, tables: Table[]): Extension {
  const dialect = DIALECTS[driver];
  return [
    sql({ dialect, schema: namespaceOf(tables, driver), upperCaseKeywords: true }),
    dialect.language.data.of({ autocomplete: bareColumns(tables, driver) }),
  ];
}
