import { UnsupportedWork } from "./errors.ts";
import { mark, plain, type Text } from "./marked-text.ts";
import { Printable } from "./values.ts";

export interface PerlCall {
  target: PerlValue;
  args: unknown[];
  /** The method or key. A sub is called without one. */
  name?: string;
  fromRequest?: boolean;
}

/** What a sub or method returned or died with, or else the object's own hash, list or text. */
export type PerlAnswer = { results: unknown[] } | { thrown: { type: Text; info: unknown } } | {
  contents: unknown;
};

export type CallPerl = (call: PerlCall) => Promise<PerlAnswer>;

const TEXT_OPERATORS = ["==", "!=", "_"];
const NUMBER = /^[+-]?\d+(?:\.\d+)?$/;

/** A sub or an object that lives in the render's perl process. */
export class PerlValue extends Printable {
  /** What Perl prints for it. */
  text: Text = "";

  /** `className` is null for a sub. */
  constructor(
    private readonly handle: object,
    readonly className: string | null,
    readonly call: CallPerl,
  ) {
    super();
  }

  toText(): Text {
    return this.text;
  }

  toJSON(): object {
    return this.handle;
  }

  /** An object may print as the very text that a visitor sent. */
  markIfAmong(requestValues: Set<string>): this {
    if (requestValues.has(plain(this.text))) this.text = mark(plain(this.text));
    return this;
  }

  /** Its class may overload the operator, and its text would then give another result. */
  checkOperator(operator: string): void {
    if (TEXT_OPERATORS.includes(operator) || NUMBER.test(plain(this.text))) return;
    throw new UnsupportedWork(
      `${operator} cannot take a ${this.className} object: call one of its methods`,
    );
  }
}
