import { type Source, syntaxError } from "../source.ts";
import { emptyMap } from "../values.ts";

const GLOBAL_SECTION = "_global";
const SECTION = /^\[([^]*?)\]\s*(?:[;#][^]*)?$/;

interface Entry {
  key: string;
  indent: number;
  /** Its value starts on the next line, as lists do in setup.cfg and tox.ini. */
  opensBlock: boolean;
}

class IniReader {
  readonly sections = emptyMap<Record<string, string>>();
  readonly overwritten = new Set<string>();
  private sectionName = GLOBAL_SECTION;
  private section = this.sections[GLOBAL_SECTION] = emptyMap<string>();
  private last?: Entry;

  constructor(private readonly source: Source) {}

  read(rawLine: string, lineNumber: number): void {
    const line = rawLine.trim();
    if (/^(?:[;#]|$)/.test(line)) return;
    const indent = rawLine.search(/\S/);
    const header = SECTION.exec(line);
    if (header) return this.enter(header[1].trim());

    const separator = line.search(/[=:]/);
    const { last } = this;
    if (last && indent > last.indent && (last.opensBlock || separator < 0)) {
      this.section[last.key] += this.section[last.key] ? `\n${line}` : line;
      return;
    }
    const position = { line: lineNumber, column: indent + 1 };
    if (line.startsWith("[") && (separator < 0 || !line.includes("]"))) {
      throw syntaxError(this.source, position, "a section line must end with ]");
    }
    if (separator === 0) throw syntaxError(this.source, position, "the key is missing");
    // A bare name is a switch, as in my.cnf.
    const key = separator < 0 ? line : line.slice(0, separator).trimEnd();
    const value = separator < 0 ? "" : line.slice(separator + 1).trimStart();
    this.set(key, value);
    this.last = { key, indent, opensBlock: separator > 0 && value === "" };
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

export default function readIni(source: Source): unknown[] {
  const reader = new IniReader(source);
  source.text.split("\n").forEach((line, index) => reader.read(line, index + 1));
  const repeated = [...reader.overwritten].join(", ");
  if (repeated) {
    source.note(`${source.name} sets ${repeated} more than once; the last value counts.`);
  }
  return [reader.sections];
}
