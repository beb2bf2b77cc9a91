import { UserError } from "../../runtime/errors.ts";
import { plainSpec, type ProcessSpec } from "./spec.ts";

const ENTRY = /^(\w[\w.-]*)\s*:\s*(\S.*)$/;

/** The `NAME: COMMAND` lines of a Procfile. `release` runs at a deploy, so it is left out. */
export function parseProcfile(text: string, file: string): ProcessSpec[] {
  const specs = new Map<string, ProcessSpec>();
  text.split("\n").forEach((written, index) => {
    const line = written.trim();
    if (line === "" || /^(#|\/\/)/.test(line)) return;
    const [, name, command] = ENTRY.exec(line) ?? [];
    if (!name || specs.has(name)) {
      const problem = name ? `"${name}" is listed twice` : "expected NAME: COMMAND";
      throw new UserError(
        `Cannot read ${file} at line ${index + 1}: ${problem}.`,
        "Give each process one line, and start a comment with #.",
      );
    }
    specs.set(name, plainSpec(name, command));
  });
  specs.delete("release");
  return [...specs.values()];
}
