import { stringify } from "smol-toml";
import { UserError } from "../../runtime/errors.ts";
import { ExactNumber, isMap } from "./exact-json.ts";
import { formatTrail } from "./path.ts";
import { mapScalars, type Trail } from "./values.ts";

/** A date is the only value whose text the library writes as it is given. */
class Verbatim extends Date {
  constructor(private readonly text: string) {
    super(0);
  }

  override toISOString(): string {
    return this.text;
  }
}

function refuse(cause: string): never {
  throw new UserError(`Cannot write TOML: ${cause}.`, "Select another part, or use -o yaml.");
}

function forToml(scalar: unknown, trail: Trail): unknown {
  if (scalar === null) refuse(`${formatTrail(trail)} is null, and TOML has no null`);
  const isNumber = scalar instanceof ExactNumber || Number.isFinite(scalar);
  return isNumber ? new Verbatim(String(scalar)) : scalar;
}

export function formatToml(documents: unknown[]): string {
  if (documents.length > 1) refuse(`there are ${documents.length} documents, and TOML holds one`);
  if (!isMap(documents[0])) refuse("a TOML document is a table of keys, and this result is not");
  return stringify(mapScalars(documents[0], forToml));
}
