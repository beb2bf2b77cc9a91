// Secrets and folders that more people can reach than should.
import { isFile, statOrNull } from "../../../runtime/files/read.ts";
import { isAbsolute, join } from "../../../runtime/path.ts";
import { credentialsIn, holdsSecret, looksSecret } from "../../redact/secrets.ts";
import { fact, type Scan } from "../scan.ts";
import { describeEntry, pathEntries } from "./search-path.ts";

/** Masking these does no harm, but failing a scan over them would. */
const ONLY_NAMED_LIKE_SECRETS = /PUBLIC|BINDINGS|^GPG_KEYS?$|^STARSHIP_SESSION_KEY$/;

function isSecret(name: string, value: string): boolean {
  if (credentialsIn(value).length > 0) return true;
  if (!looksSecret(name) || ONLY_NAMED_LIKE_SECRETS.test(name)) return false;
  return holdsSecret(value) && !(isAbsolute(value) && isFile(value));
}

/** Those that every program started from the caller's shell inherits. */
export function exportedSecrets({ runtime: { callerEnv } }: Scan): string[] {
  return Object.keys(callerEnv).filter((name) => isSecret(name, callerEnv[name])).sort();
}

function modeOf({ runtime }: Scan, path: string): number | null {
  const mode = runtime.os === "windows" ? null : statOrNull(path)?.mode;
  return typeof mode === "number" ? mode & 0o777 : null;
}

const PRIVATE_FILES = [
  ...["id_rsa", "id_ecdsa", "id_ed25519"].map((name) => join(".ssh", name)),
  join(".aws", "credentials"),
  join(".kube", "config"),
  ".git-credentials",
  ".netrc",
  ".pgpass",
  ".pypirc",
];

export const privateFiles = fact((scan) => {
  const { home, envHistory } = scan.runtime;
  const envFiles = envHistory.filter(({ key }) => looksSecret(key)).map(({ file }) => file);
  const paths = new Set([...PRIVATE_FILES.map((name) => join(home, name)), ...envFiles]);
  return [...paths].flatMap((path) => {
    const mode = modeOf(scan, path);
    return mode === null ? [] : [{ path, mode: mode.toString(8), isOpen: (mode & 0o077) !== 0 }];
  });
});

/** The entries of PATH in which somebody else could plant a program. */
export function unsafePathEntries(scan: Scan): string[] {
  return pathEntries(scan).filter(({ dead }) => !dead).flatMap((entry) => {
    if (entry.isRelative) return `${describeEntry(entry)} depends on the current folder`;
    const isOpen = ((modeOf(scan, entry.folder) ?? 0) & 0o002) !== 0;
    return isOpen ? `${describeEntry(entry)} is writable by everyone` : [];
  });
}
