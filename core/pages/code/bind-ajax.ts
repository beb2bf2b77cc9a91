// The helper `Ajax`: saves a handler, and hands its URL to the page's JavaScript.
import { UserError } from "../../../runtime/errors.ts";
import { isExecutable, isFile, readBytesOrNull } from "../../../runtime/files/read.ts";
import { writeFile } from "../../../runtime/files/store.ts";
import { pageFolders } from "../../../runtime/layers/locations.ts";
import { type Skill, skillPageFolders } from "../../../runtime/layers/skills.ts";
import { extname } from "../../../runtime/path.ts";
import type { Language } from "../../../runtime/programs/languages.ts";
import { percentEscape } from "../../../runtime/text/escape.ts";
import type { Runtime } from "../../../runtime/types.ts";
import {
  checkHandlerName,
  formatQuery,
  handlerPath,
  LANGUAGE_SUFFIXES,
  STOP_PATH,
} from "../../ajax/mod.ts";
import { customRoutes } from "../custom-routes.ts";
import { allowsTransient, encodeToken } from "../token.ts";

export interface BindingPage {
  lang: Language;
  /** Null while the page is unsaved. */
  file: string | null;
  skill: Skill | null;
}

const FIELDS = ["jvar", "file", "code", "type", "singleton", "base_url"] as const;

/** As users' code gives it: any field may be missing, null or a number. */
export type BindingRequest = Partial<Record<(typeof FIELDS)[number], unknown>>;
type Binding = Partial<Record<(typeof FIELDS)[number], string>>;

function readBinding(request: BindingRequest): Binding {
  return Object.fromEntries(FIELDS.map((name) => [name, String(request[name] ?? "") || undefined]));
}

/** Writes the handler, and gives the name that reaches it. */
function save(runtime: Runtime, page: BindingPage, name: string, code: string): string {
  const folder = (page.skill ? skillPageFolders(page.skill) : pageFolders(runtime)).at(-1)!;
  const saysLanguage = code.startsWith("#!") || LANGUAGE_SUFFIXES.includes(extname(name));
  const stored = page.lang === "ts" && !saysLanguage ? `${name}.ts` : name;
  const path = handlerPath(folder, stored);
  if (!path) throw new UserError(`Cannot save the handler ${name}: a link leads out of ${folder}.`);
  const old = readBytesOrNull(path);
  const isCurrent = old && new TextDecoder().decode(old) === code && isExecutable(path);
  if (!isCurrent) writeFile(path, code, { executable: true });
  const isShadowed = stored !== name && isFile(path.slice(0, -".ts".length));
  return isShadowed ? stored : name;
}

function savedUrl(runtime: Runtime, page: BindingPage, file: string, binding: Binding): string {
  const { code, type, singleton } = binding;
  const name = code === undefined ? file : save(runtime, page, file, code);
  const path = ["/ajax", ...page.skill?.names.map(percentEscape) ?? [], name].join("/");
  const custom = page.skill && customRoutes(runtime).find(({ skill, to }) => skill && to === path);
  const query = formatQuery([["type", custom ? type : type ?? "text"], ["singleton", singleton]]);
  return (custom?.path ?? path) + (query && `?${query}`);
}

function tokenUrl({ lang }: BindingPage, { code = "", type = "text", singleton }: Binding): string {
  const token = encodeToken(code);
  const query = { token, type, singleton, lang: lang === "ts" ? lang : undefined };
  return `/ajax?${formatQuery(Object.entries(query))}`;
}

function urlOf(runtime: Runtime, page: BindingPage, binding: Binding): string {
  const { file, code } = binding;
  if (file === undefined) {
    if (allowsTransient(runtime.env)) return tokenUrl(page, binding);
    throw new UserError(
      "Ajax needs a file, because code in URLs is turned off.",
      "Give it a file, such as 'status', in which to save the handler.",
    );
  }
  checkHandlerName(file);
  const mustNotSave = page.file === null && code !== undefined;
  return mustNotSave ? tokenUrl(page, binding) : savedUrl(runtime, page, file, binding);
}

function scriptString(text: string): string {
  const escape = (unsafe: string) => `\\x${unsafe.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `'${text.replace(/[\\'<\n\r]/g, escape)}'`;
}

function assignment(jvar: string): (url: string) => string {
  const [root, ...path] = jvar.includes(".") ? jvar.split(".") : ["window", jvar];
  if (!/^[A-Za-z_$][\w$]*$/.test(root) || path.includes("")) {
    throw new UserError(`Ajax needs a jvar such as 'api.status', not '${jvar}'.`);
  }
  return (url) => `set_chain_value(${root},${scriptString(path.join("."))},${scriptString(url)})`;
}

function stopOnLeaving(singleton: string): string {
  const url = `${STOP_PATH}?singleton=${percentEscape(singleton)}`;
  return `addEventListener('pagehide',()=>navigator.sendBeacon('${url}'))`;
}

/** TypeScript may leave out `jvar`, since it is given the URL back. */
export function bindAjax(runtime: Runtime, page: BindingPage, request: BindingRequest) {
  const binding = readBinding(request);
  const { jvar, singleton, base_url = "" } = binding;
  const assign = jvar || page.lang === "perl" ? assignment(jvar ?? "") : undefined;
  const url = base_url + urlOf(runtime, page, binding);
  const statements = [assign?.(url), singleton && stopOnLeaving(singleton)].filter(Boolean);
  return { url, script: statements.map((statement) => `<script>${statement}</script>`).join("") };
}
