// Runs one handler to its end, in whatever language it is.
import { userCodeEnv } from "../../runtime/env/export.ts";
import { skillEnv } from "../../runtime/env/skill.ts";
import { realPath } from "../../runtime/files/read.ts";
import { writablePagePath } from "../../runtime/layers/locations.ts";
import { extname } from "../../runtime/path.ts";
import type { OutputListener } from "../../runtime/programs/capture.ts";
import { gatedProgram } from "../../runtime/programs/gate.ts";
import type { Language } from "../../runtime/programs/languages.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import { byShebang, scriptProgram, shebangOf } from "../../runtime/programs/script.ts";
import { readText } from "../../runtime/text/decode.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { perlRunner, PerlTextRepair, runJob, type ScriptHostPool } from "../script-host/mod.ts";
import { contentTypeOf, isUtf8Text } from "./content-type.ts";
import type { SavedHandler } from "./files.ts";
import type runModule from "./handler.job.ts";
import { LANGUAGE_SUFFIXES, languageOf } from "./languages.ts";
import { type AjaxRequest, handlerEnv, type HandlerRequest, storeRequest } from "./request.ts";
import { TempFiles } from "./temp-files.ts";

/** A saved file, or the code of a token. */
export type Handler = SavedHandler | { code: string; lang: Language };

export interface AjaxCall {
  runtime: Runtime;
  hosts: ScriptHostPool;
  handler: Handler;
  request: AjaxRequest;
  /** Ends the handler and all that it started. */
  signal: AbortSignal;
}

interface Run {
  runtime: Runtime;
  hosts: ScriptHostPool;
  /** Empty for a token. */
  file: string;
  code?: string;
  request: HandlerRequest;
  process: { cwd: string; env: Env; signal: AbortSignal; captureLimit: number };
  send: OutputListener;
}

async function runTypeScript(run: Run): Promise<void> {
  const { runtime, hosts, file, code, request, process, send } = run;
  const module = file ? realPath(file) : writablePagePath(runtime, "ajax", "token");
  const input = { file: module, code, request };
  await runJob<typeof runModule>({
    ...process,
    hosts,
    kind: "handler",
    input,
    runtime,
    onStdout: send,
    onStderr: send,
  });
}

async function runPerl({ file, code, request, process, send }: Run): Promise<void> {
  const perl = perlRunner("handler", process.env, "This handler", file ? [file] : []);
  const repair = isUtf8Text(contentTypeOf(request.controls.type)) ? new PerlTextRepair() : null;
  const input = code ?? readText(file) ?? "";
  const onStdout: OutputListener = (chunk) => send(repair?.push(chunk) ?? chunk);
  await runProgram({ ...process, ...perl, input, onStdout, onStderr: send });
  if (repair) await send(repair.end());
}

async function runScript({ runtime, file, process, send }: Run): Promise<void> {
  const script = LANGUAGE_SUFFIXES.includes(extname(file).toLowerCase())
    ? await scriptProgram(file, [], process.env, runtime.os)
    : byShebang(shebangOf(file) ?? [], file, process.env, runtime.os);
  const gated = gatedProgram(script, runtime.os);
  await runProgram({ ...process, ...script, ...gated, onStdout: send, onStderr: send });
}

const RUNNERS = { ts: runTypeScript, perl: runPerl, program: runScript };

/** Both of the handler's streams go to `send`. Throws only if it cannot be started. */
export async function runHandler(call: AjaxCall, send: OutputListener): Promise<void> {
  const { runtime, hosts, handler, signal } = call;
  const { file, skill, code, lang } = "code" in handler
    ? { ...handler, file: "", skill: null }
    : { ...handler, code: undefined, lang: languageOf(handler.file) };
  const temp = new TempFiles(runtime.env);
  try {
    const request = await storeRequest(call.request, temp);
    const base = skill ? await skillEnv(runtime, skill, file) : userCodeEnv(runtime);
    const env = await handlerEnv(base, { runtime, request, file }, temp);
    const process = { cwd: runtime.cwd, env, signal, captureLimit: 0 };
    if (!signal.aborted) {
      await RUNNERS[lang]({ runtime, hosts, file, code, request, process, send });
    }
  } finally {
    temp.removeAll();
  }
}
