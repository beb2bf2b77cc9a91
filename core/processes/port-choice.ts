// Which port each process gets. A choice is remembered, so that bookmarks and cookies stay valid.
import { attempt } from "../../runtime/errors.ts";
import { readStoredJson, writeJson } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { userStateFolder } from "../../runtime/layers/home.ts";
import { join } from "../../runtime/path.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";
import { processError } from "./spec.ts";

/** Above the ports that tools take by default, and below those that systems hand to clients. */
const FIRST_PORT = 14_000;
const PORT_COUNT = 6000;

/** Listens for an instant on loopback, which also fails if a server has every address. */
export function isPortFree(port: number): boolean {
  return ["127.0.0.1", "::1"].every((hostname) => {
    try {
      Deno.listen({ hostname, port }).close();
      return true;
    } catch (error) {
      return !(error instanceof Deno.errors.AddrInUse);
    }
  });
}

/** The port that `name` had in this folder before, or another if that is taken. */
export function choosePort(
  runtime: Runtime,
  project: string,
  name: string,
  reserved: number[],
): number {
  const file = join(userStateFolder(runtime.callerEnv), "process-ports.json");
  const stored = readStoredJson(file);
  const known = isObject(stored) ? stored : {};
  const key = `${project}:${name}`;
  const isUsable = (port: number) => !reserved.includes(port) && isPortFree(port);
  const earlier = known[key];
  if (typeof earlier === "number" && isUsable(earlier)) return earlier;
  const start = parseInt(md5Hex(key).slice(0, 8), 16);
  const others = new Set(Object.values(known));
  for (let step = 0; step < PORT_COUNT; step++) {
    const port = FIRST_PORT + (start + step) % PORT_COUNT;
    if (others.has(port) || !isUsable(port)) continue;
    // Where this cannot be written, the hash still gives the same port unless that is taken.
    attempt(() => writeJson(file, { ...known, [key]: port }));
    return port;
  }
  throw processError(name, "no port is free.", 'Give it a "port" in the config.');
}
