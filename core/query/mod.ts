// Reading a document and running a query on it.
export { formatResults, type OutputStyle } from "./output.ts";
export { evaluateQuery, isPerl } from "./query.ts";
export { checkSize } from "./limits.ts";
export { openSource, readDocuments } from "./read.ts";
export type { ReadOptions } from "./source.ts";
export { parsePath, walk } from "./path.ts";

/** Only a large input needs this part. */
export const loadStreaming = () => import("./stream/mod.ts");
