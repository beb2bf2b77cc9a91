import { UserError } from "../../runtime/errors.ts";

export interface ComposeRequest {
  addon: string[];
  mode: string[];
  service: string[];
  project: string[];
  dryRun: boolean;
  /** What passes on to `docker compose`. */
  rest: string[];
}

/** Takes our own flags from anywhere before a `--`. Only exact names count: the rest are docker's. */
export function readRequest(words: string[]): ComposeRequest {
  const values = { addon: [], mode: [], service: [], project: [] };
  const request: ComposeRequest = { ...values, dryRun: false, rest: [] };
  const pending = [...words];
  while (pending.length > 0 && pending[0] !== "--") {
    const word = pending.shift()!;
    const [, flag, attached] = /^--(addon|mode|service|project)(?:=(.*))?$/s.exec(word) ?? [];
    if (word === "--dry-run") request.dryRun = true;
    else if (!flag) request.rest.push(word);
    else {
      const value = attached ?? (pending[0]?.startsWith("--") ? "" : pending.shift());
      if (!value) {
        throw new UserError(`--${flag} needs a value.`, "See: dashboard docker compose --help");
      }
      request[flag as keyof typeof values].push(value);
    }
  }
  return { ...request, rest: [...request.rest, ...pending] };
}
