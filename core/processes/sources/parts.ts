// Puts an app together from its parts: a back end and a front end, or the apps of a workspace.
import type { Folder } from "../../manifests/folder.ts";
import { workspaceFolders } from "../../manifests/node.ts";
import * as signs from "./commands.ts";
import { fromHalves } from "./halves.ts";
import { appsAmong } from "./package-script.ts";
import { SOURCES } from "./registry.ts";
import type { Found } from "./source.ts";

const FOLDER_NAMES = {
  back: /(?:^|[-_.])(?:back-?end|server|api)$|^(?:back|src|app)$/i,
  front: /(?:^|[-_.])(?:front-?end|client|web|web-?app|web-?ui|ui)$|^(?:front|app|assets)$/i,
};
const NOT_AN_APP =
  /(?:^|[-_])(?:docs?|documentation|examples?|demos?|samples?|tests?|e2e|fixtures|bench(?:marks?)?|scripts|tools|tooling|templates?|storybook|playground|contrib|docker|deploy|infra|extension|mobile|desktop)$/i;

const SITE = /site|www|landing|marketing|homepage|blog/i;

function listens({ specs }: Found): boolean {
  return specs.some(({ ready }) => ready.kind === "port");
}

/** Whether what `lead` runs starts `other` too. */
function starts(lead: Found, other: Found): boolean {
  if (lead.part === "whole") return true;
  const { text } = lead;
  if (other.isScript && signs.DELEGATES.test(text)) return true;
  if (other.folder !== lead.folder && text.includes(other.folder.name)) {
    // A back end may well build its front end, or name the folder of its files, and not serve it.
    const isEntered = new RegExp(
      `(?:cd|-C|dir|prefix|cwd)[ =]+\\S*${RegExp.escape(other.folder.name)}\\b`,
    );
    if (other.part === "back" || (isEntered.test(text) && signs.RUNS_PACKAGE_SCRIPT.test(text))) {
      return true;
    }
  }
  if (other.part !== "front") {
    return signs.BACK_END.test(text) || (other.isScript === true && signs.SCRIPT_SERVER.test(text));
  }
  return signs.devServerIn(text) !== undefined ||
    (!lead.isScript &&
      (signs.RUNS_PACKAGE_SCRIPT.test(text) ||
        signs.WATCHES.test(text) && signs.ASSET_BUILDER.test(text)));
}

/** Whether `other` is the half that `lead` lacks. */
function completes(lead: Found, other: Found): boolean {
  if (other.isLastResort || other.candidates || starts(lead, other)) return false;
  const isBeside = other.folder === lead.folder;
  // Beside a back end in another language, any script for development is its front end.
  if (isBeside && lead.isScript) return !other.isScript && listens(other);
  if (isBeside && other.isScript) return other.part === "front" && lead.part === "back";
  return (other.part === "front") !== (lead.part === "front") &&
    (listens(other) || other.part === "front");
}

/** The first thing that one folder's files name, and its other half if that is there too. */
export async function partsIn(folder: Folder, sources = SOURCES): Promise<Found[]> {
  let lead: Found | undefined;
  let lastResort: Found | undefined;
  for (const source of sources) {
    const found = await source(folder);
    if (found?.isLastResort) lastResort ??= found;
    else if (found && !lead) lead = found;
    else if (found && lead && completes(lead, found)) {
      const isScriptFirst = lead.isScript || lead.part === "front";
      return isScriptFirst ? [found, { ...lead, part: "front" }] : [lead, found];
    }
    if (lead?.part === "whole") break;
  }
  return [lead ?? lastResort ?? []].flat();
}

const isFirm = (found: Found) => !found.isLastResort;

/** A half often lies one level further down, as in backend/shop or frontend/web. */
function holderIn(folder: Folder): Folder {
  if (FOLDER_NAMES.back.test(folder.name)) {
    return folder.children.find((it) => it.has("manage.py")) ?? folder;
  }
  if (!FOLDER_NAMES.front.test(folder.name) || folder.has("package.json")) return folder;
  return folder.children.find((it) => FOLDER_NAMES.front.test(it.name) && it.has("package.json")) ??
    folder;
}

async function partsOfEach(folders: Folder[]): Promise<Found[][]> {
  const each = await Promise.all(folders.map((folder) => partsIn(holderIn(folder))));
  return each.filter((parts) => parts.some(isFirm));
}

function isUsualFolder({ name, root }: Folder): boolean {
  return FOLDER_NAMES.back.test(name) || FOLDER_NAMES.front.test(name) || name === root.name;
}

/** Beside a back end in another language, the only dev server is its front end, by any name. */
async function frontEndOfAnyName(lead: Found): Promise<Found[]> {
  if (lead.part !== "back" || lead.isScript) return [];
  const folders = lead.folder.children.filter(({ name }) =>
    !NOT_AN_APP.test(name) && !SITE.test(name)
  );
  const servers = (await appsAmong(folders)).filter((it) => it.usualPort && completes(lead, it));
  return servers.length === 1 ? servers : [];
}

/** `lead`, and its other half from a subfolder such as `frontend`. */
async function withOtherHalf(lead: Found): Promise<Found[]> {
  const { folder } = lead;
  if (lead.part === "whole" || lead.candidates) return [lead];
  const wanted = FOLDER_NAMES[lead.part === "back" ? "front" : "back"];
  const folders = folder.children.filter((it) => wanted.test(it.name) || it.has("manage.py"));
  // In `client`, even `node server.js` serves the front end.
  const placed = (it: Found): Found =>
    it.isScript && !lead.isScript && /^(?:client|front-?end)$/.test(it.folder.name)
      ? { ...it, part: "front" }
      : it;
  const halves = (await partsOfEach(folders)).flat().map(placed).filter((other) =>
    completes(lead, other)
  );
  // Of several, such as `frontend` and `admin-ui`, only one with a plain name is a safe choice.
  const half = halves.length === 1 ? halves[0] : halves.find((it) => !/[-_.]/.test(it.folder.name));
  if (!half) return [lead, ...await frontEndOfAnyName(lead)];
  return half.part === "front" ? [lead, half] : [half, lead];
}

async function workspaceApps(folder: Folder): Promise<Found[]> {
  const members = await workspaceFolders(folder);
  const isApp = (it: Folder): boolean =>
    it === folder || (!NOT_AN_APP.test(it.name) && isApp(it.parent!));
  const inApps = members.filter(({ parent }) => /^(?:apps|services)$/.test(parent!.name));
  for (const candidates of [inApps, members]) {
    const apps = (await appsAmong(candidates.filter(isApp))).filter((it) =>
      isFirm(it) && listens(it)
    );
    // Beside the product's own front end, its web site is another matter.
    const product = apps.filter(({ folder }) => !SITE.test(folder.name));
    if (apps.length > 0) return product.some(({ part }) => part === "front") ? product : apps;
  }
  return [];
}

export interface Parts {
  parts: Found[];
  /** Subfolders that each hold an app, with nothing to tell which is meant. */
  rivals: Found[];
}

async function partsBelow(folder: Folder): Promise<Parts> {
  const apps = await workspaceApps(folder);
  const children = ["", "apps", "src"].flatMap((name) => folder.below(name).children)
    .filter((it) => !NOT_AN_APP.test(it.name));
  if (apps.length > 0) {
    const others = children.filter((it) =>
      FOLDER_NAMES.back.test(it.name) && !it.has("package.json")
    );
    return { parts: [...(await partsOfEach(others)).flat(), ...apps], rivals: [] };
  }
  const each = await partsOfEach(children);
  // The whole project may lie one folder down.
  const wrappers = each.length > 0 || folder.parent
    ? []
    : children.filter((it) =>
      !it.first("package.json", "__init__.py") && it.children.some(isUsualFolder)
    );
  if (wrappers.length === 1) return await partsBelow(wrappers[0]);
  const usual = each.filter(([{ folder }]) => isUsualFolder(folder) || folder.has("manage.py"));
  const isPair = each.length === 2 && each[0][0].part !== each[1][0].part;
  if (each.length === 1 && each[0].length === 1 && usual.length === 1) {
    return { parts: await withOtherHalf(each[0][0]), rivals: [] };
  }
  // Three back ends are services, of which others may go by any name.
  const isOneApp = usual.length <= 3 &&
    usual.some(([{ part }]) => part === "front" || usual.length < 3);
  const chosen = each.length === 1 || isPair ? each : isOneApp ? usual : [];
  if (chosen.length === 0) return { parts: [], rivals: each.flat() };
  const backFirst = (a: Found, b: Found) => Number(a.part === "front") - Number(b.part === "front");
  // A folder with a name of its own may be just one service of an app that Compose runs.
  const parts = chosen.flat().map((it) => ({ ...it, isLastResort: usual.length === 0 }));
  return { parts: parts.sort(backFirst), rivals: [] };
}

/** What `folder` and the folders just below it hold. Back ends come first. */
export async function partsOf(folder: Folder, looksBelow: boolean): Promise<Parts> {
  const own = await partsIn(folder);
  const halves = own.length > 0 && own.every((it) => it.isLastResort || it.isForProduction) &&
    await fromHalves(folder);
  if (halves) return { parts: [halves], rivals: [] };
  if (own.length === 1 && isFirm(own[0])) return { parts: await withOtherHalf(own[0]), rivals: [] };
  if (own.length > 1 || !looksBelow) return { parts: own, rivals: [] };
  const below = await partsBelow(folder);
  const named = below.parts.length < 2 && await fromHalves(folder);
  if (named) return { parts: [named], rivals: [] };
  const isBetter = below.parts.some((it) => isUsualFolder(it.folder));
  return own.length === 0 || isBetter ? below : { parts: own, rivals: [] };
}
