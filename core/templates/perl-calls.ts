// A template's calls of the subs and objects that Perl put in the stash.
import { Exception, STOP } from "./exception.ts";
import { hashOf } from "./hashes.ts";
import { LIST_METHODS } from "./library/list-methods.ts";
import { mark, MarkedText } from "./marked-text.ts";
import { Marshaller } from "./marshaller.ts";
import { PerlValue } from "./perl-value.ts";
import { isHash, toPlain, toText } from "./values.ts";
import type { Variables } from "./variables.ts";

export function isPerlObject(value: unknown): value is PerlValue {
  return value instanceof PerlValue && value.className !== null;
}

/** Calls a sub, or with `key` takes an object's dot. */
export async function callPerl(
  variables: Variables,
  target: PerlValue,
  args: unknown[],
  key?: unknown,
): Promise<unknown> {
  const marshaller = new Marshaller(variables.copies, variables.budget);
  const answer = await variables.budget.untimed(target.call({
    target,
    args: args.map((arg) => marshaller.send(arg)),
    name: key === undefined ? undefined : toPlain(key),
    fromRequest: toText(key) instanceof MarkedText,
  }));
  if ("contents" in answer) {
    // As a last resort the object stands for a list of one, as any single value does.
    const value = await variables.member(answer.contents, key, args);
    const isList = isHash(answer.contents) && Object.hasOwn(LIST_METHODS, toPlain(key));
    return value ?? (isList ? variables.member([target], key, args) : undefined);
  }
  if ("thrown" in answer) {
    const { type, info } = answer.thrown;
    // A message may quote the request, so it is escaped if the template prints it.
    throw type === "stop"
      ? STOP
      : new Exception(type, typeof info === "string" ? mark(info) : info);
  }
  const results = marshaller.receive(answer.results) as unknown[];
  return variables.keep(results.length > 1 ? results : results[0]);
}

/** `list.sort('name')` where the fields are methods of Perl objects. */
export async function sortObjects(
  variables: Variables,
  list: unknown[],
  method: string,
  fields: unknown[],
): Promise<unknown[]> {
  const items = new Map<unknown, unknown>();
  for (const item of list) {
    const row = hashOf();
    for (const field of fields) row[toPlain(field)] = await variables.member(item, field, []);
    items.set(row, item);
  }
  const rows = await variables.member([...items.keys()], method, fields) as unknown[];
  return rows.map((row) => items.get(row));
}
