import type { Text } from "./marked-text.ts";
import { Printable } from "./values.ts";

/** Something callable that works on the template's own values, as a macro does. */
export class Macro extends Printable {
  constructor(readonly call: (args: unknown[]) => unknown) {
    super();
  }

  toText(): Text {
    return "";
  }
}
