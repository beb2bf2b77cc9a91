// Ajax handlers: finding them, running them and streaming their output.
export { contentTypeOf } from "./content-type.ts";
export { checkHandlerName, findHandler, handlerPath, type SavedHandler } from "./files.ts";
export type { HtmxDetails, Upload } from "../script-host/mod.ts";
export { LANGUAGE_SUFFIXES } from "./languages.ts";
export { formatQuery } from "./query.ts";
export { type AjaxRequest, storeRequest } from "./request.ts";
export type { Handler } from "./run.ts";
export { Singletons, STOP_PATH } from "./singletons.ts";
export { streamHandler } from "./stream.ts";
