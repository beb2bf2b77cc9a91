// The helper `Ajax`: saves a handler, and hands its URL to the page's JavaScript.
import { UserError } from "../../../runtime/errors.ts";
import { isExecutable, isFile, readOwnTextOrNull } from "../../../runtime/files/read.ts";
import { remove, writeFile } from "../../../runtime/files/store.ts";
import { pageFolders } from "../../../runtime/layers/locations.ts";
import { type Skill, skillPageFolders } from "../../../runtime/layers/skills.ts";
import { extname } from "../../../runtime/path.ts";
import type { Language } from "../../../runtime/programs/languages.ts";
import { percentEscape } from "../../../runtime/text/escape.ts";
import type { Runtime } from "../../../runtime/types.ts";
import { claimHandler, ownHandlerName } from "../../ajax/bound.ts";
import { checkHandlerName, handlerPath, LANGUAGE_SUFFIXES } from "../../ajax/files.ts";
import { formatQuery } from "../../ajax/request.ts";
import { STOP_PATH } from "../../ajax/singletons.ts";
import { customRoutes } from "../custom-routes.ts";
import { allowsTransient, encodeToken } from "../token.ts";

export interface BindingPage {
  id: string;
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

function pathOf(runtime: Runtime, { skill }: BindingPage, name: string): string {
  const folder = (skill ? skillPageFolders(skill) : pageFolders(runtime)).at(-1)!;
  const path = handlerPath(folder, name);
  if (path) return path;
  throw new UserError(`Cannot save the handler ${name}: a link leads out of ${folder}.`);
}

function holds(path: string, code: string): boolean {
  return readOwnTextOrNull(path) === code && isExecutable(path);
}

/** Writes the handler, and gives the name that reaches it. */
function save(runtime: Runtime, page: BindingPage, name: string, code: string): string {
  const saysLanguage = code.startsWith("#!") || LANGUAGE_SUFFIXES.includes(extname(name));
  const suffix = page.lang === "ts" && !saysLanguage ? ".ts" : "";
  const author = { id: page.id, file: page.file! };
  const ownName = ownHandlerName(page.id, name);
  const [shared, own] = [name, ownName].map((each) => pathOf(runtime, page, each + suffix));
  const isFirst = claimHandler(runtime, shared, name, author);
  if (isFirst) remove(own);
  else claimHandler(runtime, own, ownName, author);
  const path = isFirst ? shared : own;
  if (!holds(path, code)) writeFile(path, code, { executable: true });
  // With the same code, a page keeps the plain address.
  const reached = isFirst || holds(shared, code) ? name : ownName;
  const isShadowed = suffix && isFile(pathOf(runtime, page, reached));
  return isShadowed ? reached + suffix : reached;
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
