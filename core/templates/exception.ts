import { TemplateError } from "./errors.ts";
import { joinTexts, plain, type Text } from "./marked-text.ts";
import { Printable, toPlain, toText } from "./values.ts";

/** Thrown by the STOP directive, to end the render with what it has. */
export const STOP = Symbol("STOP");

/** A failure that `TRY` can catch, and that the template then sees as `error`. */
export class Exception extends Printable {
  /** Where it was first thrown. */
  place?: { template: string; line: number };
  /** For one whose `info` has the place, which the error would then give twice. */
  uncaughtReason?: string;

  constructor(readonly type: Text, readonly info: unknown) {
    super();
  }

  toText(): Text {
    return joinTexts([this.type, " error - ", toText(this.info)]);
  }

  /** The index in `types` of the closest match (`a.b`, then `a`, then ""), or -1. */
  chooseHandler(types: string[]): number {
    const own = `${plain(this.type)}.`;
    const fitting = types.filter((type) => type === "" || own.startsWith(`${type}.`));
    return types.indexOf(fitting.sort((left, right) => right.length - left.length)[0]);
  }

  toError(): TemplateError {
    const text = this.type === "undef" ? toPlain(this.info) : plain(this.toText());
    const reason = this.uncaughtReason ?? text;
    return new TemplateError(this.place?.template ?? "", this.place?.line ?? 1, reason.trimEnd());
  }
}
