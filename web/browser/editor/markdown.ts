// Enough highlighting for Markdown to show its structure, in a form that a section can embed.
import type { StreamParser, StringStream } from "@codemirror/language";

interface State {
  inFence: boolean;
}

const AT_LINE_START: [RegExp, string][] = [
  [/^#{1,6} (?:(?!\[%).)*/, "heading"],
  [/^(-{3,}|={3,})\s*$/, "contentSeparator"],
  [/^\s*([-*+]( \[[ xX]\])?|\d+[.)]|>) /, "keyword"],
];
const ANYWHERE: [RegExp, string][] = [
  [/^`[^`]+`/, "string"],
  [/^\*\*[^*]+\*\*/, "strong"],
  [/^!?\[[^[\]]*\]\([^()]*\)/, "link"],
  [/^<\/?[a-z][\w-]*/i, "tagName"],
  [/^\|/, "punctuation"],
];

function token(stream: StringStream, state: State): string | null {
  const isFence = stream.sol() && stream.match(/^\s*(```|~~~).*/);
  if (isFence) state.inFence = !state.inFence;
  if (isFence) return "meta";
  const rules = stream.sol() ? [...AT_LINE_START, ...ANYWHERE] : ANYWHERE;
  const rule = !state.inFence && rules.find(([pattern]) => stream.match(pattern));
  if (rule) return rule[1];
  stream.next();
  stream.eatWhile(/[\w ]/);
  return state.inFence ? "string" : null;
}

export const markdown: StreamParser<State> = { startState: () => ({ inFence: false }), token };
