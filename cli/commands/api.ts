import { addToKey, apiKeys, removeFromKey, writableKeyFile } from "../../core/auth/api-keys.ts";
import { toFlag } from "../../runtime/json.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { usageError } from "../frame/parse.ts";
import { reportIfReplaced } from "../frame/replaced.ts";
import { type Format, outputFlag, report } from "../frame/report.ts";

const keyFlag = {
  help: "The key's name",
  value: "NAME",
  complete: (runtime: Runtime) => [...apiKeys(runtime).keys()],
} as const;

const routeFlag = { help: "A path, such as /ajax/status", value: "PATH", many: true } as const;

interface KeyFlags {
  key?: string;
  output?: Format;
}

function showKeys(runtime: Runtime, { key, output }: KeyFlags, change?: object): void {
  const keys = [...apiKeys(runtime)].filter(([name]) => key === undefined || name === key);
  const listed = change && keys.length === 0 ? {} : { api: Object.fromEntries(keys) };
  report({ ...change, ...listed }, output ?? "table", () => ({
    head: ["Key", "Opens"],
    rows: keys.map(([name, { ajax }]) => [name, ajax.join(" ") || null]),
    empty: key === undefined ? "There are no API keys." : `There is no key "${key}".`,
  }));
}

function changeKey(
  runtime: Runtime,
  action: "add" | "rm",
  flags: KeyFlags,
  change: (key: string) => boolean,
): void {
  const { key } = flags;
  if (!key) throw usageError(["api", action], "--key is missing.");
  const file = writableKeyFile(runtime);
  const secret = { file, keys: [key, "secret"], label: `the secret of the key "${key}"` };
  const changed = action === "add"
    ? reportIfReplaced(runtime, secret, () => change(key))
    : change(key);
  showKeys(runtime, flags, { action, changed: toFlag(changed), key, file });
}

const list = command({
  summary: "List the keys of all layers",
  flags: { key: keyFlag, output: outputFlag },
  examples: ["dashboard api ls -o json"],
  run: ({ flags }, { runtime }) => showKeys(runtime, flags),
});

export default command({
  ...list,
  summary: "Manage the keys that open single routes to programs",
  description: "A client sends the headers X-DD-API-Key and X-DD-API-Secret.",
  examples: undefined,
  subcommands: {
    ls: list,
    add: command({
      summary: "Create a key, or add routes or a new secret to one",
      flags: {
        key: keyFlag,
        secret: {
          help: "The secret, of which only a hash is stored",
          value: "SECRET",
          aliases: ["--maybe-secret"],
        },
        route: routeFlag,
        output: outputFlag,
      },
      examples: ["dashboard api add --key robot --secret 'tin heart' --route /ajax/status"],
      needs: ["write", "net"],
      async run({ flags }, { runtime }) {
        changeKey(
          runtime,
          "add",
          flags,
          (key) => addToKey(runtime, key, flags.route, flags.secret),
        );
        await (await import("../doctor/exposure.ts")).adviseOnSharing(runtime);
      },
    }),
    rm: command({
      summary: "Take routes from a key, or with no --route remove the key",
      flags: { key: keyFlag, route: routeFlag, output: outputFlag },
      examples: ["dashboard api rm --key robot"],
      needs: ["write"],
      run({ flags }, { runtime }) {
        changeKey(runtime, "rm", flags, (key) => removeFromKey(runtime, key, flags.route));
      },
    }),
  },
});
