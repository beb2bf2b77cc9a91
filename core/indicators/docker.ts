// The built-in Docker indicator. It is green only while an engine answers.
import { attempt } from "../../runtime/errors.ts";
import { stampOf } from "../../runtime/files/read.ts";
import { readStoredJson, writeJson } from "../../runtime/files/store.ts";
import { homeLayer } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { stateFolderPath, writableStateFolder } from "../../runtime/state/folders.ts";
import { epochSeconds } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Indicator } from "./record.ts";

export const DOCKER = "docker";
/** For how long an engine's answer counts. */
export const DOCKER_ANSWER_SECONDS = 60;

const PRIORITY = 20;
const ENGINE_TIMEOUT_MS = 2000;
/** An engine that hangs would otherwise hold up one prompt every minute for the whole time. */
const HUNG_ENGINE_TIMEOUT_MS = 500;
const LOCAL_HOST = /^(unix|npipe):|^tcp:\/\/(localhost|127\.|\[::1\])/;

interface Answer {
  /** What it rests on. An engine makes its socket anew when it starts. */
  stamp: string;
  at: number;
  isUp: boolean;
  timedOut: boolean;
}

/** The files that change when an engine starts or stops, or another is chosen. */
export function engineFiles({ home, approvedEnv }: Runtime): string[] {
  const files = [".docker/config.json", ".docker/run/docker.sock"].map((it) => join(home, it));
  return [approvedEnv.DOCKER_HOST?.replace("unix://", "") || "/var/run/docker.sock", ...files];
}

/** `maxAge` is in seconds. */
async function askEngine(runtime: Runtime, program: string, maxAge: number): Promise<Answer> {
  const { home, approvedEnv: env } = runtime;
  const { DOCKER_HOST = "", DOCKER_CONTEXT = "" } = env;
  const stamps = [program, ...engineFiles(runtime)].map(stampOf);
  const stamp = [DOCKER_HOST, DOCKER_CONTEXT, ...stamps].join();
  const file = join(stateFolderPath(runtime, homeLayer(runtime)), "docker-engine.json");
  const stored = readStoredJson(file) as Answer | null;
  const last = stored?.stamp === stamp ? stored : null;
  const at = epochSeconds();
  if (last && last.at <= at && at < last.at + maxAge) return last;

  const { runProgram } = await import("../../runtime/programs/run.ts");
  const argv = [program, "version", "--format", "{{.Server.Version}}"];
  const timeoutMs = last?.timedOut ? HUNG_ENGINE_TIMEOUT_MS : ENGINE_TIMEOUT_MS;
  const run = await runProgram({ argv, cwd: home, env, timeoutMs }).catch(() => null);
  const answer = { stamp, at, isUp: run?.code === 0, timedOut: run?.timedOut ?? false };
  attempt(() => {
    writableStateFolder(runtime);
    writeJson(file, answer, { volatile: true });
  });
  return answer;
}

/** Null with no Docker, and for one on another machine, which nobody has asked us to reach. */
export async function dockerIndicator(
  runtime: Runtime,
  maxAge = DOCKER_ANSWER_SECONDS,
): Promise<Indicator | null> {
  const { DOCKER_HOST } = runtime.approvedEnv;
  const program = findProgram(DOCKER, runtime.approvedEnv);
  if (!program || DOCKER_HOST && !LOCAL_HOST.test(DOCKER_HOST)) return null;
  const { isUp, at } = await askEngine(runtime, program, maxAge);
  return {
    name: DOCKER,
    label: "Docker",
    icon: "🐳",
    status: isUp ? "ok" : "down",
    page_status_icon: isUp ? "&#x1F7E2;" : "&#x1F534;",
    priority: PRIORITY,
    prompt_visible: 1,
    updated_at: at,
  };
}

/** Whether it is ours, and not a collector's or the user's of that name. */
export function isDockerRecord(record: Indicator): boolean {
  return record.name === DOCKER && !record.managed_by_collector && record.priority === PRIORITY;
}

/** What the stored records lack to agree with `fresh`. One that a collector owns is left to it. */
export function dockerChanges(fresh: Indicator | null, records: Indicator[]) {
  const stored = records.findLast(({ name }) => name === DOCKER);
  if (!fresh) return stored && isDockerRecord(stored) ? { drop: [DOCKER] } : null;
  const isCurrent = stored?.status === fresh.status && stored.updated_at >= fresh.updated_at;
  return isCurrent || stored?.managed_by_collector ? null : { put: [fresh] };
}
