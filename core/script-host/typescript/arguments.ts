import process from "node:process";

/** Shows a script its own arguments in place of ours, in Deno's way and in Node's. */
export function showArguments(file: string, args: string[]): void {
  Object.defineProperty(Deno, "args", { value: args });
  process.argv = [Deno.execPath(), file, ...args];
}
