// What the code of one render is given, and the limits on it.
import { watchLimits } from "../../../runtime/deadline.ts";
import { userCodeEnv } from "../../../runtime/env/export.ts";
import { skillEnv } from "../../../runtime/env/skill.ts";
import type { JsonObject } from "../../../runtime/json.ts";
import { writablePagePath } from "../../../runtime/layers/locations.ts";
import type { Skill } from "../../../runtime/layers/skills.ts";
import type { Env, Runtime } from "../../../runtime/types.ts";
import type { HtmxDetails } from "../../ajax/htmx.ts";

export interface CodeContext {
  runtime: Runtime;
  /** `file` is null while the page is unsaved. */
  page: { id: string; lang: "ts" | "perl"; file: string | null; skill: Skill | null };
  params: JsonObject;
  htmx: HtmxDetails | null;
  /** Aborted when the client has left. */
  signal?: () => AbortSignal;
  /** For all the code of the render together. */
  timeoutMs: number;
}

// A host is sent only an environment that it has not seen, and tells them apart by identity.
const plainEnvs = new WeakMap<Runtime, Env>();

/** The page's file, or where an unsaved page would go. */
export function pagePath({ runtime, page }: CodeContext): string {
  return page.file ?? writablePagePath(runtime, "unsaved");
}

export async function pageEnv(context: CodeContext): Promise<Env> {
  const { runtime, page: { skill } } = context;
  if (skill) return await skillEnv(runtime, skill, pagePath(context));
  if (!plainEnvs.has(runtime)) plainEnvs.set(runtime, userCodeEnv(runtime));
  return plainEnvs.get(runtime)!;
}

/** Ends a render's code early, and remembers why. */
export class RenderDeadline {
  readonly release: () => void;
  private readonly controller = new AbortController();

  constructor({ timeoutMs, signal }: CodeContext) {
    const reasons = {
      timeout: `the page's code timed out after ${timeoutMs / 1000} s.\n` +
        "Move slow work to an Ajax handler or a collector, or raise web.code_timeout in the config.",
      abort: "the request was abandoned.",
    };
    this.release = watchLimits(
      { timeoutMs, signal: signal?.() },
      (why) => this.abort(reasons[why]),
    );
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  readonly abort = (reason: string): void => this.controller.abort(reason);

  /** Why a block's process ended before the block did. Empty for an orderly exit. */
  private explain(block: string, exitCode?: number): string {
    if (this.signal.aborted) return `${block} was stopped: ${this.signal.reason}`;
    return exitCode === 0 ? "" : `${block} ended its process with status ${exitCode}.`;
  }

  /** The outcome of such a block. */
  interrupted(block: string, exitCode?: number) {
    const failure = this.explain(block, exitCode);
    return { failure, keepsOutput: failure === "" };
  }
}
