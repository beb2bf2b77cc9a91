import { readAsset } from "../../runtime/executable/assets.ts";
import { toJson } from "../../runtime/json.ts";
import { plain, requestParts, type Text } from "./marked-text.ts";
import { Marshaller } from "./marshaller.ts";
import { type Hash, toText } from "./values.ts";
import type { Variables } from "./variables.ts";

/** Runs code with the variables as `$stash`. Those that it gives back are set in the template. */
export type RunPerl = (
  code: string,
  variables: Hash,
) => Promise<{ output: string; variables?: Hash }>;

/** A visitor must not write the code that runs. A number can do no harm. */
export function trustedCode(code: Text): string {
  if (requestParts(code).every((part) => /^-?\d+(?:\.\d+)?$/.test(part))) return plain(code);
  throw new Error("text from the request cannot become code: read it from the stash instead");
}

function available(run?: RunPerl): RunPerl {
  if (!run) throw new Error("PERL and eval are not available in this template");
  return run;
}

/** Calls a Perl class method. Several results come as a list, as in Template Toolkit. */
export async function callPerlMethod(
  [owner, name, ...args]: unknown[],
  variables: Variables,
  run?: RunPerl,
): Promise<unknown> {
  const marshaller = new Marshaller(variables.copies, variables.budget);
  const target = [owner, name].map((part) => trustedCode(toText(part)));
  const call = [...target, ...args.map((arg) => marshaller.send(arg))];
  const source = readAsset("core/templates/method.pl");
  const answer = await variables.budget.waitFor(() => available(run)(source, { call }));
  const results = marshaller.receive(answer.variables?.result ?? []) as unknown[];
  return results.length > 1 ? results : results[0];
}

/** Gives what the code printed. */
export async function runPerlCode(
  code: Text,
  variables: Variables,
  run?: RunPerl,
): Promise<string> {
  const source = trustedCode(code);
  const marshaller = new Marshaller(variables.copies, variables.budget);
  const sent = marshaller.send(variables.all()) as Hash;
  const before = new Map(Object.entries(sent).map(([name, value]) => [name, toJson(value, 0)]));
  const result = await variables.budget.waitFor(() => available(run)(source, sent));
  for (const [name, value] of Object.entries(result.variables ?? {})) {
    // Leaving the others alone keeps their marks, and the references between them.
    if (before.get(name) !== toJson(value, 0)) variables.set(name, marshaller.receive(value));
  }
  return result.output;
}
