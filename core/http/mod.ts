// Postman collections and environments, and running their requests.
export { AUTH_TYPES } from "./auth.ts";
export { fileNameOf, type FileSource } from "./body.ts";
export { Cookies } from "./cookies.ts";
export { curlCommand } from "./curl.ts";
export { editCollection, findNode, openRequest } from "./edits.ts";
export {
  deleteEnvironment,
  environmentPath,
  readEnvironmentFile,
  saveEnvironment,
  viewEnvironment,
} from "./environments.ts";
export { importFile } from "./import.ts";
export { bodyText, mediaTypeOf } from "./media.ts";
export { AUTH, DRAFT, type RequestReport, ROW, SCRIPTS, SESSION, VARIABLE } from "./model.ts";
export { readDraft } from "./postman/request.ts";
export { type Node, nodesOf, requestsIn } from "./postman/tree.ts";
export { readDataRows } from "./run/data.ts";
export { junitReport } from "./run/junit.ts";
export { maskExchange, reportOf } from "./run/report.ts";
export { countScripts, curlFor, prepareDraft, Run, type Step, stepOf } from "./run/run.ts";
export { Scopes } from "./run/scopes.ts";
export { runSteps } from "./run/sequence.ts";
export type { HttpResult } from "./send.ts";
export {
  createCollection,
  deleteCollection,
  exportCollection,
  listCollections,
  loadCollection,
  readCollectionFile,
  type Stored,
} from "./store.ts";
