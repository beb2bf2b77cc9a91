import { CsvError, parse } from "csv-parse/sync";
import { UserError } from "../../../runtime/errors.ts";
import { type Source, syntaxError } from "../source.ts";
import { type Dialect, dialectOf } from "./csv-dialect.ts";

/** The library tells where it gave up, which for an open quote is the end of the file. */
function quoteError(source: Source, { delimiter }: Dialect) {
  const edge = `[\\r\\n\\u{${delimiter.codePointAt(0)!.toString(16)}}]`;
  const quoted = new RegExp(`(?<=(?:^|${edge}) *)"[^"]*(?:""[^"]*)*("(?=$|${edge}))?`, "gu");
  const open = source.text.matchAll(quoted).find((field) => !field[1]);
  const problem = "this quoted field has no closing quote at its end";
  const nextStep = 'Close it, write a quote inside it as "", or name another --delimiter.';
  return open && syntaxError(source, open.index, problem, nextStep);
}

function splitRows(source: Source, dialect: Dialect): string[][] {
  const { delimiter, start, isSpaced } = dialect;
  const text = source.text.slice(start);
  // With no quotes there is nothing to parse, and splitting is many times faster.
  if (!text.includes('"')) return text.split(/\r?\n/).map((line) => line.split(delimiter));
  const misquoted = quoteError(source, dialect);
  if (misquoted) throw misquoted;
  try {
    return parse(text, {
      delimiter,
      record_delimiter: ["\n", "\r\n"],
      ltrim: isSpaced,
      relax_column_count: true,
      // For a quote inside an unquoted field, as in: 5" nail
      relax_quotes: true,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw syntaxError(source, { line: Number(error.lines), column: 1 }, error.message);
  }
}

/** Every column gets a name of its own, so that none hides another. */
function columnNames(header: string[]): string[] {
  const written = new Set(header.map((cell) => cell.trim()));
  const uses = new Map<string, number>();
  return header.map((cell, index) => {
    const name = cell.trim() || `column_${index + 1}`;
    let use = (uses.get(name) ?? 0) + 1;
    while (use > 1 && written.has(`${name}_${use}`)) use++;
    uses.set(name, use);
    return use === 1 ? name : `${name}_${use}`;
  });
}

function toRecords({ name }: Source, rows: string[][]): unknown[] {
  const [header = [], ...body] = rows;
  const isUsed = (column: number) => rows.some((row) => row[column]);
  const names = columnNames(header);
  while (names.length > 0 && !isUsed(names.length - 1)) names.pop();
  return body.map((row, index) => {
    if (row.length > names.length && row.slice(names.length).some(Boolean)) {
      throw new UserError(
        `Cannot read ${name}: row ${index + 2} has ${row.length} fields, ` +
          `but the header has ${names.length}.`,
        "Remove any title above the header, check --delimiter, or leave out --header.",
      );
    }
    return Object.fromEntries(names.map((key, column) => [key, row[column] ?? ""]));
  });
}

export default function readCsv(source: Source): unknown[] {
  const rows = splitRows(source, dialectOf(source)).filter((row) => row.some((c) => c.trim()));
  return [source.options.header ? toRecords(source, rows) : rows];
}
