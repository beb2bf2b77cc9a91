// The user's links, which each layer keeps under `links` in its config.
import { editJsonFile } from "../../runtime/config/edit-json.ts";
import type { Config } from "../../runtime/config/schema.ts";
import { UserError } from "../../runtime/errors.ts";
import { exists } from "../../runtime/files/read.ts";
import { isObject } from "../../runtime/json.ts";
import { writableConfigFile } from "../../runtime/layers/locations.ts";
import type { Runtime } from "../../runtime/types.ts";

export interface Link {
  name: string;
  url: string;
  group: string | null;
}

/** A browser runs what these hold, or what they wrap. */
const SCRIPT_SCHEMES = ["javascript:", "vbscript:", "data:", "blob:", "view-source:", "jar:"];

/** `localhost:3000` and `example.test/docs` mean addresses, although a URL parser disagrees. */
function withScheme(text: string): string {
  if (/^(localhost|[\w.-]+\.localhost|[\d.]+)(:\d+)?(\/|$)/.test(text)) return `http://${text}`;
  if (/^[\w.-]+:\d+(\/|$)/.test(text)) return `http://${text}`;
  return /^[\w-]+(\.[\w-]+)+(\/|$)/.test(text) ? `https://${text}` : text;
}

/** The address as it goes into a page; null for a script, or for what is no address. */
export function safeAddress(text: string): string | null {
  const address = withScheme(text.trim());
  // Browsers skip control characters, so those can disguise a scheme.
  if (/\p{Cc}/u.test(address)) return null;
  if (/^\/(?![/\\])/.test(address)) return address;
  const url = URL.parse(address);
  return url && !SCRIPT_SCHEMES.includes(url.protocol) ? address : null;
}

function entriesOf({ links }: Config) {
  return Object.entries(isObject(links) ? links : {}).filter(([, entry]) => entry !== null)
    .map(([name, entry]) => {
      const { url, group } = isObject(entry) ? entry : { url: entry, group: null };
      const address = typeof url === "string" ? safeAddress(url) : null;
      return { name, url: address, group: group ? String(group) : null };
    });
}

/** In the config's order, from home down. One whose address cannot be used is left out. */
export function listLinks(config: Config): Link[] {
  return entriesOf(config).filter((link): link is Link => link.url !== null);
}

export function unusableLinkNames(config: Config): string[] {
  return entriesOf(config).filter(({ url }) => url === null).map(({ name }) => name);
}

/** Stores a link in the deepest layer, and tells whether it replaced another of that name. */
export function addLink(runtime: Runtime, { name, url: typed, group }: Link) {
  if (name.trim() === "") throw new UserError("The link's name is empty.", "Give it a name.");
  const url = safeAddress(typed);
  if (url === null) {
    throw new UserError(
      `Cannot use "${typed}" as a link: it is a script, or no address.`,
      "Give an address such as https://example.com or /app/notes.",
    );
  }
  const file = writableConfigFile(runtime);
  const entry = group ? { url, group } : { url };
  let wasThere = false;
  const isChanged = editJsonFile(runtime, file, ({ links }) => {
    wasThere = isObject(links) && Object.hasOwn(links, name);
    if (isObject(links)) return [[["links", name], entry]];
    if (links === undefined || links === null) return [[["links"], { [name]: entry }]];
    throw new UserError(`"links" in ${file} is not an object.`, "Rename or remove that key.");
  });
  return { link: { name, url, group: group || null }, replaced: wasThere && isChanged };
}

/** Tells whether the deepest layer had the link. */
export function removeLink(runtime: Runtime, name: string): boolean {
  const file = writableConfigFile(runtime);
  return exists(file) && editJsonFile(runtime, file, () => [[["links", name], undefined]]);
}
