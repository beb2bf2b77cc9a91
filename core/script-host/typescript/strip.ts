import { transform } from "sucrase";
import { messageOf, UserError } from "../../../runtime/errors.ts";

/** JavaScript with every line where it was. `name` stands for the source in errors. */
export function stripTypes(source: string, name: string, { keepUnusedImports = false } = {}) {
  try {
    const options = { disableESTransforms: true, keepUnusedImports };
    return transform(source, { ...options, transforms: ["typescript"] }).code;
  } catch (error) {
    const [, problem, line] = /^(.*) \((\d+):\d+\)$/s.exec(messageOf(error)) ?? [];
    const where = line ? `${name} at line ${line}` : name;
    throw new UserError(`Cannot compile ${where}: ${problem ?? messageOf(error)}`);
  }
}
