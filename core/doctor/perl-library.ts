// Finds Perl that asks for a module or call which only the Perl program had.
import { assetPath, readAsset } from "../../runtime/executable/assets.ts";
import { ownValue } from "../../runtime/json.ts";
import { join } from "../../runtime/path.ts";
import { readText } from "../../runtime/text/decode.ts";

const PREFIX = "Developer::Dashboard::";
const LIBRARY = "runtime/perl/lib/Developer/Dashboard";
const MENTION = /\bDeveloper::Dashboard::([A-Z]\w*(?:::[A-Z]\w*)*)(?:(?:::|\s*->\s*)([a-z]\w*))?/g;
const IMPORT = /\buse\s+Developer::Dashboard::([\w:]+)\s+(?:qw\s*\W|\(?\s*['"])([\w\s:,'"]*)/g;
const COMMENTS_AND_POD = /^\s*#.*$|^=[a-z][^]*?(?:^=cut\b|(?![^]))|^__END__$[^]*/gm;

/** The modules that accept any alias as a method, and the methods that every package has. */
const OPEN_MODULES = ["File", "Folder"];
const UNIVERSAL_CALLS = ["can", "import", "isa"];

function isProvided(module: string, call?: string): boolean {
  const source = readText(`${join(assetPath(LIBRARY), ...module.split("::"))}.pm`);
  if (source === null) return false;
  if (!call || OPEN_MODULES.includes(module) || UNIVERSAL_CALLS.includes(call)) return true;
  return new RegExp(`\\b${call}\\b`).test(source);
}

function adviceFor(module: string): string {
  const advice: Record<string, string> = JSON.parse(readAsset(`${LIBRARY}/advice.json`));
  return ownValue(advice, module.split("::")[0]) ?? "See what the commands offer: dashboard help";
}

/** Each module that the code names, with the call that it makes or imports. */
function mentionsIn(code: string): [module: string, call?: string][] {
  const mentions: [string, string?][] = [];
  for (const [, module, call] of code.matchAll(MENTION)) mentions.push([module, call]);
  for (const [, module, names] of code.matchAll(IMPORT)) {
    for (const [name] of names.matchAll(/(?<![\w:$])[a-z_]\w*/g)) mentions.push([module, name]);
  }
  return mentions;
}

/** Lists each one once. A method called on an object is found only when it runs. */
export function missingPerlCalls(source: string): { name: string; advice: string }[] {
  const code = source.replace(COMMENTS_AND_POD, "");
  const missing = new Map<string, string>();
  for (const [module, call] of mentionsIn(code)) {
    if (code.includes(`package ${PREFIX}${module}`) || isProvided(module, call)) continue;
    missing.set(PREFIX + (isProvided(module) ? `${module}::${call}` : module), adviceFor(module));
  }
  return Array.from(missing, ([name, advice]) => ({ name, advice }));
}
