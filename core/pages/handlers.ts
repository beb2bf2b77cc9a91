// What ties a saved handler to a page's text.
import { attempt } from "../../runtime/errors.ts";
import { basename } from "../../runtime/path.ts";
import { positionAt, readLossyText } from "../../runtime/text/decode.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import type { Runtime } from "../../runtime/types.ts";
import { authorOf, ownHandlerName } from "../ajax/bound.ts";
import { findHandler, type SavedHandler } from "../ajax/files.ts";
import { STOP_PATH } from "../ajax/singletons.ts";
import type { Problem } from "./problems.ts";

const HANDLER_ADDRESS = /["'`]\/ajax\/([\w./-]+)(?=\?|["'`](?!\s*[+._]))/g;
const BOUND_NAME = /\bfile["']?\s*(?::|=>)\s*["'`]([\w./-]+)["'`]/g;

/** What a page gets when it calls a handler by name: its own, if it has one. */
export function handlerFor(runtime: Runtime, name: string, pageId?: string): SavedHandler | null {
  const shared = findHandler(runtime, name);
  const own = shared && pageId ? findHandler(runtime, ownHandlerName(pageId, name)) : null;
  const author = own && authorOf(runtime, own.file);
  // A page that no longer saves code has left its file behind.
  const isCurrent = author && /\bAjax\b[^]*\bcode\b/.test(readLossyText(author.file) ?? "");
  return isCurrent ? { ...own, name: shared!.name } : shared;
}

/** The addresses under `/ajax/` that have no handler, and that the page does not bind either. */
export function missingHandlers(runtime: Runtime, text: string): Problem[] {
  const bound = Array.from(text.matchAll(BOUND_NAME), ([, name]) => name);
  const problems = new Map<string, Problem>();
  for (const { 1: name, index } of text.matchAll(HANDLER_ADDRESS)) {
    const isBound = bound.some((each) => `/${name}`.replace(/\.ts$/, "").endsWith(`/${each}`));
    if (isBound || problems.has(name) || `/ajax/${name}` === STOP_PATH) continue;
    if (bound.includes(name) || attempt(() => findHandler(runtime, name))) continue;
    const [nearest] = nearestNames(name, bound);
    const hint = nearest ? `Did you mean /ajax/${nearest}?` : `Write dashboards/ajax/${name}.ts.`;
    const message = `There is no handler at /ajax/${name}. ${hint}`;
    problems.set(name, { message, line: positionAt(text, index).line });
  }
  return [...problems.values()];
}

/** Saving a function adds a call around it, and takes out its types and some blanks. */
function bareLines(text: string): string[] {
  return text.split("\n").map((line) => line.replace(/^await \(|\)\(\);$|\s/g, ""));
}

/** Code keeps its lines when it is saved, so it starts where most of its first lines are found. */
function startOf(code: string, text: string): number | undefined {
  const [wanted, lines] = [bareLines(code).slice(0, 50), bareLines(text)];
  const scores = lines.map((_, start) => {
    return wanted.reduce((sum, line, at) => {
      return sum + (lines[start + at]?.includes(line) ? line.length : 0);
    }, 0);
  });
  const best = scores.reduce((most, score) => Math.max(most, score), 0);
  return best > 0 ? scores.indexOf(best) : undefined;
}

/** The page and the line at which a handler failed, given what it printed last. */
export function placeOfFailure(runtime: Runtime, { file, name }: SavedHandler, output: string) {
  const mention = new RegExp(`${RegExp.escape(basename(file))}(?::| line | at line )(\\d+)`);
  const lineInHandler = Number(mention.exec(output)?.[1]);
  const author = lineInHandler ? authorOf(runtime, file) : null;
  if (!author) return null;
  const text = readLossyText(author.file) ?? "";
  const lines = text.split("\n");
  const start = startOf(readLossyText(file) ?? "", text) ??
    lines.findLastIndex((line) => line.includes(name));
  const source = start < 0 ? undefined : lines[start + lineInHandler - 1];
  return source ? { id: author.id, line: start + lineInHandler, source: source.trim() } : null;
}
