// Finds the text at a path in one pass that checks the whole JSON but builds nothing. On a large
// file that is faster than `JSON.parse`, and leaves only a small part to be parsed with its digits.
import { isStackOverflow, MAX_DEPTH } from "../limits.ts";
import { indexOf, keysToTry, type Path } from "../path.ts";

const PLAIN_TEXT = String.raw`[^"\\\x00-\x1f]*`;
const STRING = String.raw`"${PLAIN_TEXT}(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})${PLAIN_TEXT})*"`;
const NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?`;
const SCALAR = new RegExp(`${STRING}|${NUMBER}|true|false|null`, "y");
const KEY = new RegExp(String.raw`${STRING}[ \t\n\r]*:`, "y");

const [OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP, COMMA] = [..."[]{},"].map((c) =>
  c.charCodeAt(0)
);
const isBlank = (code: number) => code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;

class Scanner {
  private at = 0;
  private depth = 0;

  constructor(private readonly text: string, private readonly path: Path) {}

  document(): string | undefined {
    const found = this.find(0);
    this.peek();
    return this.at === this.text.length ? found : undefined;
  }

  /** Passes one value, and gives the text that the path's steps from `done` on lead to in it. */
  private find(done: number): string | undefined {
    const first = this.peek();
    const start = this.at;
    const hasArrived = done === this.path.steps.length;
    if (!hasArrived && first === OPEN_MAP) return this.findInMap(done);
    if (!hasArrived && first === OPEN_LIST) return this.findInList(done);
    this.skip();
    return hasArrived ? this.text.slice(start, this.at) : undefined;
  }

  private findInMap(done: number): string | undefined {
    const moves = keysToTry(this.path, done);
    // A repeated key is entered each time, so its last value wins, as in `JSON.parse`.
    const found = new Map<string, string | undefined>();
    for (let more = this.open(CLOSE_MAP); more; more = this.next(CLOSE_MAP)) {
      const start = this.take(KEY);
      const key: string = JSON.parse(this.text.slice(start, this.at - 1));
      const move = moves.find(([candidate]) => candidate === key);
      if (move) found.set(key, this.find(done + move[1]));
      else this.skip();
    }
    const best = moves.find(([key]) => found.has(key));
    return best && found.get(best[0]);
  }

  private findInList(done: number): string | undefined {
    const wanted = indexOf(this.path.steps[done]);
    const starts: number[] = [];
    let found: string | undefined;
    for (let more = this.open(CLOSE_LIST); more; more = this.next(CLOSE_LIST)) {
      if (starts.push(this.at) - 1 === wanted) found = this.find(done + 1);
      else this.skip();
    }
    if (!(wanted < 0 && -wanted <= starts.length)) return found;
    // An index from the end is known only now.
    const end = this.at;
    this.at = starts.at(wanted)!;
    found = this.find(done + 1);
    this.at = end;
    return found;
  }

  private skip(): void {
    const first = this.peek();
    if (first !== OPEN_MAP && first !== OPEN_LIST) return void this.take(SCALAR);
    const close = first === OPEN_MAP ? CLOSE_MAP : CLOSE_LIST;
    for (let more = this.open(close); more; more = this.next(close)) {
      if (first === OPEN_MAP) this.take(KEY);
      this.skip();
    }
  }

  /** Passes an opening bracket, and tells whether a member follows. */
  private open(close: number): boolean {
    if (++this.depth > MAX_DEPTH) throw new SyntaxError("Too deep");
    this.at++;
    return this.peek() !== close || this.next(close);
  }

  /** Passes a comma or the closing bracket, and tells whether a member follows. */
  private next(close: number): boolean {
    const code = this.peek();
    this.at++;
    if (code === close) this.depth--;
    else if (code !== COMMA) throw new SyntaxError("Expected a comma");
    return code === COMMA;
  }

  /** Passes a token, and gives the offset of its start. */
  private take(token: RegExp): number {
    this.peek();
    const start = token.lastIndex = this.at;
    if (!token.test(this.text)) throw new SyntaxError("Unexpected token");
    this.at = token.lastIndex;
    return start;
  }

  /** The next character that is not a blank. */
  private peek(): number {
    let code = this.text.charCodeAt(this.at);
    while (isBlank(code)) code = this.text.charCodeAt(++this.at);
    return code;
  }
}

/** Nothing unless the text is one strict JSON document that has a value at `path`. */
export function sliceAt(text: string, path: Path): string | undefined {
  try {
    return new Scanner(text, path).document();
  } catch (error) {
    // A string with millions of escapes overflows the pattern, but not `JSON.parse`.
    if (error instanceof SyntaxError || isStackOverflow(error)) return undefined;
    throw error;
  }
}
