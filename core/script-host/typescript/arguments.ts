import process from "node:process";

/** Gives a script its own arguments, in both `Deno.args` and `process.argv`. */
export function showArguments(file: string, args: string[]): void {
  Object.defineProperty(Deno, "args", { value: args });
  process.argv = [Deno.execPath(), file, ...args];
}
