import { parsePath, type Path, walk } from "../path.ts";
import { type Decoded, syntaxError } from "../source.ts";
import { emptyMap } from "../values.ts";

const GLOBAL_SECTION = "_global";
const SECTION = /^\[([^]*?)\]\s*(?:[;#][^]*)?$/;
const SYSTEMD_SECTION = /^\[(?:Unit|Service|Socket|Timer|Mount|Container|Install)\]/m;

interface OpenKey {
  key: string;
  indent: number;
  /** A bare name has no value to continue, so a line with a separator below it is a key. */
  isBareName: boolean;
}

/** A key may hold colons, as `@scope:registry` does, but not a URL or a colon and a blank. */
function findSeparator(line: string): number {
  const equals = line.indexOf("=");
  if (equals < 0) return line.indexOf(":");
  const colon = line.slice(0, equals).search(/:(?:\s|[^:]*:\/\/)/);
  return colon < 0 ? equals : colon;
}

class IniReader {
  readonly sections = emptyMap<Record<string, string>>();
  readonly overwritten = new Set<string>();
  private sectionName = GLOBAL_SECTION;
  private section = this.sections[GLOBAL_SECTION] = emptyMap<string>();
  private last?: OpenKey;
  private blankLines = 0;
  private endsInBackslash = false;
  private readonly continuation: RegExp;

  constructor(private readonly source: Decoded) {
    // Outside systemd's units it takes a blank before the backslash, or `C:\temp\` would count.
    this.continuation = SYSTEMD_SECTION.test(source.text) ? /(?<!\\)(?:\\\\)*\\$/ : /\s\\$/;
  }

  read(rawLine: string, lineNumber: number): void {
    const line = rawLine.trim();
    if (/^[;#]/.test(line)) return;
    if (line) this.readContent(line, rawLine.search(/\S/), lineNumber);
    this.blankLines = line ? 0 : this.blankLines + 1;
    this.endsInBackslash = this.continuation.test(rawLine.trimEnd());
  }

  private readContent(line: string, indent: number, lineNumber: number): void {
    const separator = findSeparator(line);
    if (this.continueValue(line, indent, separator >= 0)) return;
    const header = SECTION.exec(line);
    if (header) return this.enter(header[1].trim());

    const position = { line: lineNumber, column: indent + 1 };
    if (line.startsWith("[") && (separator < 0 || !line.includes("]"))) {
      throw syntaxError(this.source, position, "a section line must end with ]");
    }
    if (separator === 0) throw syntaxError(this.source, position, "the key is missing");
    // A bare name is a switch, as in my.cnf.
    const key = separator < 0 ? line : line.slice(0, separator).trimEnd();
    this.set(key, separator < 0 ? "" : line.slice(separator + 1).trimStart());
    this.last = { key, indent, isBareName: separator < 0 };
  }

  /** Adds the line to the last value, if it belongs there. */
  private continueValue(line: string, indent: number, hasSeparator: boolean): boolean {
    const { last, section } = this;
    if (!last) return false;
    const value = section[last.key];
    if (this.endsInBackslash && !last.isBareName) {
      section[last.key] = `${value.slice(0, -1).trimEnd()} ${line}`.trimStart();
      return true;
    }
    if (indent <= last.indent) return false;
    if (last.isBareName && (hasSeparator || SECTION.test(line))) return false;
    section[last.key] = value ? value + "\n".repeat(this.blankLines + 1) + line : line;
    return true;
  }

  private enter(name: string): void {
    this.sectionName = name;
    this.section = this.sections[name] ??= emptyMap<string>();
    this.last = undefined;
  }

  private set(key: string, value: string): void {
    if ((this.section[key] ?? value) !== value) this.overwritten.add(`${this.sectionName}.${key}`);
    this.section[key] = value;
  }
}

/** The first selected key whose value ends like a comment. Only some dialects take it for one. */
function keyWithComment(sections: IniReader["sections"], path: Path): string | undefined {
  const { trail } = walk(sections, path);
  const keys = Object.entries(sections).flatMap(([name, section]) =>
    Object.keys(section).filter((key) => /[ \t][;#] /.test(section[key])).map((key) => [name, key])
  );
  return keys.find((steps) => trail.every((step, at) => step === steps[at]))?.join(".");
}

export default function readIni(source: Decoded, path = parsePath("")): unknown[] {
  const reader = new IniReader(source);
  source.text.split("\n").forEach((line, index) => reader.read(line, index + 1));
  const repeated = [...reader.overwritten].join(", ");
  if (repeated) {
    source.note(`${source.name} sets ${repeated} more than once; the last value counts.`);
  }
  const commented = keyWithComment(reader.sections, path);
  if (commented) {
    source.note(`${source.name} has what may be a comment after ${commented}; it is kept as text.`);
  }
  return [reader.sections];
}
