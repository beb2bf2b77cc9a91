// For the features that run users' code in a script host or in Perl.
export { Output } from "./output.ts";
export { decodePerlText, PerlTextRepair } from "./perl-text.ts";
export { perlRunner } from "./perl.ts";
export { ScriptHostPool } from "./pool.ts";
export type { HtmxDetails, Upload } from "./request-types.ts";
export { type Listeners, RpcProcess } from "./rpc-process.ts";
export { type JobOutcome, runJob } from "./run-job.ts";
export type { Block } from "./typescript/block.ts";
