// The ports of each checkout, as the home service last saw them, for a checkout's first prompt.
import { readOwnTextOrNull } from "../../runtime/files/read.ts";
import { readStoredJson, remove, writeFile } from "../../runtime/files/store.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { isObject, ownValue } from "../../runtime/json.ts";
import { join } from "../../runtime/path.ts";
import { homeStateFolder } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Port } from "../ports/list.ts";

/** The pid is 0 where it is not known. */
export type PromptPort = { port: number; pid: number };

/** A prompt needs no project's name and no command line. */
export const PROMPT_PORTS = { among: [], ports: { unmasked: true } };

function portsFile(runtime: Runtime): string {
  return join(homeStateFolder(runtime), "ports.json");
}

export function portsByCheckout(ports: Port[]): Record<string, PromptPort[]> {
  const byCheckout: Record<string, PromptPort[]> = {};
  for (const { port, folder, pid } of ports) {
    const checkout = folder && findCheckout(folder);
    const own = checkout ? byCheckout[checkout] ??= [] : null;
    if (own?.every((it) => it.port !== port)) own.push({ port, pid: pid ?? 0 });
  }
  return byCheckout;
}

/** It writes only on a change. */
export function showPorts(runtime: Runtime, ports: Port[]): void {
  const [file, text] = [portsFile(runtime), JSON.stringify(portsByCheckout(ports))];
  if (text === "{}") remove(file);
  else if (readOwnTextOrNull(file) !== text) writeFile(file, text, { volatile: true });
}

export function storedPorts(runtime: Runtime, checkout: string): PromptPort[] {
  const stored = readStoredJson(portsFile(runtime));
  const ports = isObject(stored) ? ownValue(stored, checkout) : null;
  return Array.isArray(ports) ? ports.filter((it) => Number.isInteger(it?.port)) : [];
}
