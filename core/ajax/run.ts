// Runs one handler to its end, in whatever language it is.
import { userCodeEnv } from "../../runtime/env/export.ts";
import { skillEnv } from "../../runtime/env/skill.ts";
import { joinBytes } from "../../runtime/files/bytes.ts";
import { realPath } from "../../runtime/files/read.ts";
import { writablePagePath } from "../../runtime/layers/locations.ts";
import { extname } from "../../runtime/path.ts";
import type { OutputListener } from "../../runtime/programs/capture.ts";
import type { Language } from "../../runtime/programs/languages.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import { byShebang, scriptProgram, shebangOf } from "../../runtime/programs/script.ts";
import { gatedProgram } from "../../runtime/programs/shell.ts";
import { decodeText, readText, toBytes } from "../../runtime/text/decode.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { PerlTextRepair } from "../script-host/perl-text.ts";
import { perlRunner } from "../script-host/perl.ts";
import type { ScriptHostPool } from "../script-host/pool.ts";
import { runJob } from "../script-host/run-job.ts";
import { contentTypeOf, isUtf8Text } from "./content-type.ts";
import { LANGUAGE_SUFFIXES, languageOf, type SavedHandler } from "./files.ts";
import { type AjaxRequest, handlerEnv, type HandlerRequest, storeRequest } from "./request.ts";
import { TempFiles } from "./temp-files.ts";
import type runModule from "./handler.job.ts";

/** A saved file, or the code of a token. */
export type Handler = SavedHandler | { code: string; lang: Language };

export interface AjaxCall {
  runtime: Runtime;
  hosts: ScriptHostPool;
  handler: Handler;
  request: AjaxRequest;
  /** Ends the handler and all that it started. */
  signal: AbortSignal;
  /** Gets the end of a failed handler's output, and gives what is to follow it. */
  afterFailure?(output: string): string;
}

interface HandlerRun {
  runtime: Runtime;
  hosts: ScriptHostPool;
  /** Empty for a token. */
  file: string;
  code?: string;
  request: HandlerRequest;
  process: { cwd: string; env: Env; signal: AbortSignal; captureLimit: number };
  send: OutputListener;
}

/** Each runner gives the handler's exit code. */
async function runTypeScript(run: HandlerRun): Promise<number> {
  const { runtime, hosts, file, code, request, process, send } = run;
  const module = file ? realPath(file) : writablePagePath(runtime, "ajax", "token");
  const input = { file: module, code, request };
  const outcome = await runJob<typeof runModule>({
    ...process,
    hosts,
    kind: "handler",
    input,
    runtime,
    onStdout: send,
    onStderr: send,
  });
  return "result" in outcome ? outcome.result : 0;
}

async function runPerl({ file, code, request, process, send }: HandlerRun): Promise<number> {
  const perl = perlRunner("handler", process.env, "This handler", file ? [file] : []);
  const repair = isUtf8Text(contentTypeOf(request.controls.type)) ? new PerlTextRepair() : null;
  const input = code ?? readText(file) ?? "";
  const onStdout: OutputListener = (chunk) => send(repair?.push(chunk) ?? chunk);
  const ran = await runProgram({ ...process, ...perl, input, onStdout, onStderr: send });
  if (repair) await send(repair.end());
  return ran.code;
}

async function runScript({ runtime, file, process, send }: HandlerRun): Promise<number> {
  const script = LANGUAGE_SUFFIXES.includes(extname(file).toLowerCase())
    ? await scriptProgram(file, [], process.env, runtime.os)
    : byShebang(shebangOf(file) ?? [], file, process.env, runtime.os);
  const gated = gatedProgram(script, runtime.os);
  const streams = { onStdout: send, onStderr: send };
  return (await runProgram({ ...process, ...script, ...gated, ...streams })).code;
}

/** Enough of the output's end to hold an error and its stack. */
const [KEPT_CHUNKS, KEPT_BYTES] = [3, 4096];

const RUNNERS = { ts: runTypeScript, perl: runPerl, program: runScript };

/** Both of the handler's streams go to `send`. Throws only if it cannot be started. */
export async function runHandler(call: AjaxCall, output: OutputListener): Promise<void> {
  const { runtime, hosts, handler, signal } = call;
  const { file, skill, code, lang } = "code" in handler
    ? { ...handler, file: "", skill: null }
    : { ...handler, code: undefined, lang: languageOf(handler.file) };
  using temp = new TempFiles(runtime.env);
  let end: Uint8Array[] = [];
  const send: OutputListener = (chunk) => {
    end = [...end.slice(-KEPT_CHUNKS), chunk.slice(-KEPT_BYTES)];
    return output(chunk);
  };
  const request = await storeRequest(call.request, temp);
  const base = skill ? await skillEnv(runtime, skill, file) : userCodeEnv(runtime);
  const env = await handlerEnv(base, { runtime, request, file }, temp);
  const process = { cwd: runtime.cwd, env, signal, captureLimit: 0 };
  if (signal.aborted) return;
  const status = await RUNNERS[lang]({ runtime, hosts, file, code, request, process, send });
  const addition = status !== 0 && call.afterFailure?.(decodeText(joinBytes(end)));
  if (addition) await output(toBytes(addition));
}
