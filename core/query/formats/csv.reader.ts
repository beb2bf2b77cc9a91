import { UserError } from "../../../runtime/errors.ts";
import { type Source, syntaxError } from "../source.ts";
import { type Dialect, dialectOf } from "./csv-dialect.ts";
import { closingQuote, delimiterPattern, splitRegular } from "./csv-regular.ts";

/** The library tells where it gave up, which for an open quote is the end of the file. */
function quoteError(source: Source, { delimiter, start }: Dialect) {
  const text = source.text.slice(start);
  const edge = `[\\r\\n${delimiterPattern(delimiter)}]`;
  const opening = new RegExp(`(?<=(?:^|${edge}) *)"`, "gu");
  const closing = new RegExp(`"(?=$|${edge})`, "uy");
  const problem = "this quoted field has no closing quote at its end";
  const nextStep = 'Close it, write a quote inside it as "", or name another --delimiter.';
  for (let open = opening.exec(text); open; open = opening.exec(text)) {
    const close = closingQuote(text, open.index);
    closing.lastIndex = close;
    if (close === -1 || !closing.test(text)) {
      return syntaxError(source, start + open.index, problem, nextStep);
    }
    opening.lastIndex = close + 1;
  }
}

async function splitRows(source: Source, dialect: Dialect): Promise<string[][]> {
  const { delimiter, start, isSpaced } = dialect;
  const text = source.text.slice(start);
  // With no quotes there is nothing to parse, and splitting is many times faster.
  if (!text.includes('"')) return text.split(/\r?\n/).map((line) => line.split(delimiter));
  const regular = isSpaced ? null : splitRegular(text, delimiter);
  if (regular) return regular;
  const misquoted = quoteError(source, dialect);
  if (misquoted) throw misquoted;
  const { CsvError, parse } = await import("csv-parse/sync");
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

function notAHeader({ name }: Source, cause: string): UserError {
  return new UserError(
    `Cannot read ${name}: ${cause}.`,
    "Pass over a title with --skip-lines N, check --delimiter, or leave out --header.",
  );
}

function toRecords(source: Source, rows: string[][]): unknown[] {
  const [header = [], ...body] = rows;
  const names = columnNames(header);
  while (names.length > 0 && !rows.some((row) => row[names.length - 1])) names.pop();
  const unnamed = names.filter((_, column) => !header[column].trim()).length;
  if (unnamed > 1 && unnamed * 2 >= names.length) {
    throw notAHeader(source, `its first row leaves ${unnamed} of ${names.length} columns unnamed`);
  }
  // A header typed as `a, b` shows that the blank after a delimiter is layout.
  const isSpaced = header.length > 1 && header.slice(1).every((cell) => /^ +\S/.test(cell));
  return body.map((row, index) => {
    if (row.length > names.length && row.slice(names.length).some(Boolean)) {
      const counts = `${row.length} fields, but the header has ${names.length}`;
      throw notAHeader(source, `row ${index + 2} has ${counts}`);
    }
    const cells = isSpaced ? row.map((cell) => cell.trimStart()) : row;
    return Object.fromEntries(names.map((key, column) => [key, cells[column] ?? ""]));
  });
}

export default async function readCsv(source: Source): Promise<unknown[]> {
  const hasContent = (row: string[]) => row.some((cell) => cell.trim());
  const rows = (await splitRows(source, dialectOf(source))).filter(hasContent);
  return [source.options.header ? toRecords(source, rows) : rows];
}
