import { UserError } from "../../runtime/errors.ts";
import { decodeFile } from "../../runtime/text/decode.ts";
import { hintForLine } from "../../runtime/text/hints.ts";
import { plainSpec, type ProcessSpec } from "./spec.ts";

const ENTRY = /^(\w[\w.-]*)\s*:\s*(\S.*)$/;
const COMMENT = /^\s*(?:#|\/\/)/;

/** The `NAME: COMMAND` lines of a Procfile. `release` runs at a deploy, so it is left out. */
export function parseProcfile(bytes: Uint8Array, file: string): ProcessSpec[] {
  const specs = new Map<string, ProcessSpec>();
  decodeFile(bytes, file).split("\n").forEach((written, index) => {
    const line = written.trim();
    if (line === "" || COMMENT.test(line)) return;
    const [, name, command] = ENTRY.exec(line) ?? [];
    if (!name || specs.has(name)) {
      const problem = name ? `"${name}" is listed twice` : "expected NAME: COMMAND";
      const hint = name ? undefined : hintForLine(written, index + 1);
      throw new UserError(
        `Cannot read ${file} at line ${index + 1}: ${problem}.`,
        hint ?? "Give each process one line, and start a comment with #.",
      );
    }
    specs.set(name, plainSpec(name, command));
  });
  specs.delete("release");
  return [...specs.values()];
}
