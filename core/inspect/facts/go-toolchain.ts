import { realPath } from "../../../runtime/files/read.ts";
import { dirname, join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { readLossyText } from "../../../runtime/text/decode.ts";
import type { Scan } from "../scan.ts";
import { isInRange } from "./versions.ts";

function configFolder({ env, runtime: { os, home } }: Scan): string {
  if (os === "darwin") return join(home, "Library", "Application Support");
  return (os === "windows" ? env.APPDATA : env.XDG_CONFIG_HOME) || join(home, ".config");
}

/** Go looks in the environment, then in what `go env -w` wrote, then in its own defaults. */
function toolchainSetting(scan: Scan): string {
  const { env } = scan;
  const root = env.GOROOT || dirname(dirname(realPath(findProgram("go", env) ?? "")));
  const files = [env.GOENV || join(configFolder(scan), "go", "env"), join(root, "go.env")];
  const saved = files.map((file) => /^GOTOOLCHAIN=(\S+)/m.exec(readLossyText(file) ?? "")?.[1]);
  return env.GOTOOLCHAIN || (saved.find(Boolean) ?? "auto");
}

/** Since 1.21, Go fetches the version that `go.mod` asks for, unless it is told not to. */
export function meetsGoLine(version: string, wanted: string, scan: Scan): boolean {
  if (isInRange(version, wanted)) return true;
  if (!isInRange(version, ">=1.21")) return false;
  const setting = toolchainSetting(scan);
  const named = /^go([\d.]+)/.exec(setting)?.[1];
  return setting.endsWith("auto") || (named !== undefined && isInRange(named, wanted));
}
