// For the jobs and helpers that run inside a script host.
export { untilIdle, untilSettled } from "./inside/event-loop.ts";
export type { JobContext } from "./jobs.ts";
export { type Block, BlockScope } from "./typescript/block.ts";
export { describeFailure, reportFailure, Stop } from "./typescript/failure.ts";
export type { AjaxOptions, HelperContext, Helpers } from "./typescript/helper-names.ts";
export { Html, html, raw } from "./typescript/html.ts";
