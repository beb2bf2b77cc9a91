// The files that each developer makes from an example: `.env`, and settings that git ignores.
import { Buffer } from "node:buffer";
import { parseEnv } from "../../runtime/env/parse.ts";
import { attempt } from "../../runtime/errors.ts";
import { lstatOrNull, MAX_TEXT_MB, readBytes } from "../../runtime/files/read.ts";
import { relative } from "../../runtime/path.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { listInWords } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { randomHex } from "../auth/secrets.ts";
import { ENV_FILES, envExampleOf } from "../manifests/env-files.ts";
import type { Folder } from "../manifests/folder.ts";
import { toldCommands } from "../processes/sources/pages.ts";
import type { SetupStep } from "./steps.ts";

interface Example {
  from: string;
  to: string;
}

export interface Copy extends Example {
  kind: "copy";
  /** The values for its blank secrets. */
  secrets: Map<string, string>;
}

const BLANK_VARIABLE = /^((?:export )?(\w+) *= ?)(?:""|'')?(?=[ \t]+#|[ \t]*$)/gm;
const OWN_SECRET =
  /^(?:(?:(?:NEXT|BETTER_)?AUTH|JWT(?:_ACCESS|_REFRESH)?|(?:ACCESS|REFRESH)_TOKEN|SESSION|COOKIE|PAYLOAD)_SECRET|(?:DJANGO|FLASK|JWT)_SECRET_KEY|SECRET_KEY_BASE|NUXT_SESSION_PASSWORD)$/;
const SECRET_BYTES = 32;
const PATH = String.raw`(?:\./)?((?:[\w-]+/)*[\w.-]+)`;
const COPY = new RegExp(`^(?:cp|mv)(?: -[a-z])? +${PATH} +${PATH}$`);
const MARK = /[._-](?:example|sample|template|dist|default)(?=[._-]|$)|(?:example|sample)[._-]/;
const SETTINGS_MODULE = /^(?:config|settings|local(?:_?settings)?)\.(?:py|[jt]s|php)$/;
const NOT_FOR_THE_APP = /compose|docker|nginx|caddy|\.service|prod|test/i;
/** Rails cannot start without it. */
const USUAL = ["example", "sample"].flatMap((mark) =>
  [`database.yml.${mark}`, `database.${mark}.yml`].map((name) => ({
    from: `config/${name}`,
    to: "config/database.yml",
  }))
);

/** Those that the pages copy to the same name without its `example`, or to an env file. */
function toldExamples(folder: Folder): Example[] {
  return toldCommands(folder, COPY).map((command) => COPY.exec(command)!)
    .filter(([command, from, to]) =>
      MARK.test(from) && !NOT_FOR_THE_APP.test(command) &&
      (from.replace(MARK, "") === to || /(?:^|\/)\.env(?:\.\w+)*$/.test(to))
    ).map(([, from, to]) => ({ from, to }));
}

/** A module such as `config/local.example.py`, whose copy git ignores. */
function ignoredSettings(folder: Folder): Example[] {
  const ignored = folder.upwards.flatMap((it) => it.text(".gitignore").split(/[\s/]+/));
  return [folder, ...folder.children].flatMap((place) =>
    place.names.filter((name) => MARK.test(name) && SETTINGS_MODULE.test(name.replace(MARK, "")))
      .filter((name) => ignored.includes(name.replace(MARK, "")))
      .map((name) => ({
        from: place.below(name).from(folder),
        to: place.below(name.replace(MARK, "")).from(folder),
      }))
  );
}

/** Those that nobody issues: the app only needs them to be random, and may not start without. */
function blankSecrets(folder: Folder, file: string): string[] {
  const isOwn = (name: string) =>
    OWN_SECRET.test(name) || (name === "SECRET_KEY" && folder.has("manage.py")) ||
    (name === "APP_KEY" && folder.has("ace.js"));
  return Array.from(folder.text(file).matchAll(BLANK_VARIABLE), ([, , name]) => name).filter(isOwn);
}

function copyStep({ cwd }: Runtime, folder: Folder, example: Example): SetupStep {
  const names = blankSecrets(folder, example.from);
  const secrets = new Map(
    names.map((name) => [name, randomHex(SECRET_BYTES)]),
  );
  const [from, to] = [folder.at(example.from), folder.at(example.to)];
  // A link that leads nowhere, or a folder, is the user's to sort out.
  const action = lstatOrNull(to) ? undefined : { kind: "copy", from, to, secrets } as const;
  const fix = `cp ${quoteForSh(relative(cwd, from))} ${quoteForSh(relative(cwd, to))}`;
  const filled = names.length > 0 ? ` The copy gets a random ${listInWords(names)}.` : "";
  return { kind: "env", problem: `There is no ${relative(cwd, to)}.${filled}`, fix, action };
}

export function copyExample({ from, to, secrets }: Copy): void {
  // Latin-1 keeps every byte as it is.
  const text = Buffer.from(readBytes(from, MAX_TEXT_MB)).toString("latin1").replace(
    BLANK_VARIABLE,
    (line, start, name) => secrets.has(name) ? start + secrets.get(name) : line,
  );
  // It will hold secrets, and must never replace a file that has appeared since.
  Deno.writeFileSync(to, Buffer.from(text, "latin1"), { createNew: true, mode: 0o600 });
}

function namesIn(folder: Folder, file: string): string[] {
  return attempt(() => parseEnv(folder.text(file), file))?.map(({ key }) => key) ?? [];
}

function envSteps(runtime: Runtime, folder: Folder, example: Example): SetupStep[] {
  const existing = folder.first(example.to, ".env.local", ".env");
  if (!existing) return [copyStep(runtime, folder, example)];
  const set = new Set(ENV_FILES.flatMap((file) => namesIn(folder, file)));
  const missing = [...new Set(namesIn(folder, example.from))]
    .filter((name) => !set.has(name) && runtime.env[name] === undefined);
  if (missing.length === 0) return [];
  const [file, from] = [existing, example.from].map((it) => relative(runtime.cwd, folder.at(it)));
  const problem = `${file} lacks ${listInWords(missing)}, which ${from} has.`;
  return [{ kind: "variables", problem, fix: `Add what you need to ${file}.` }];
}

export function exampleSteps(runtime: Runtime, folders: Folder[]): SetupStep[] {
  const told = toldExamples(folders[0]);
  const steps = folders.flatMap((folder) => {
    const examples = [...told, ...USUAL, ...ignoredSettings(folder)].filter(({ from }) =>
      folder.has(from)
    );
    const env = examples.find(({ to }) => ENV_FILES.includes(to)) ?? envExampleOf(folder);
    const others = examples.filter(({ to }) => !ENV_FILES.includes(to) && !folder.has(to));
    return [
      ...env ? envSteps(runtime, folder, env) : [],
      ...others.map((example) => copyStep(runtime, folder, example)),
    ];
  });
  // The parts of an app may have to agree on a secret.
  const shared = new Map<string, string>();
  for (const { action } of steps) {
    if (action?.kind !== "copy") continue;
    for (const [name, value] of action.secrets) {
      action.secrets.set(name, shared.getOrInsert(name, value));
    }
  }
  // The pages may name a file from the root that its own folder has offered too.
  return steps.filter((step, index) =>
    steps.findIndex(({ problem }) => problem === step.problem) === index
  );
}
