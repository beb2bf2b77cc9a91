// Postman collections, and sending their requests.
export { AUTH_TYPES, inheritedAuth } from "./auth.ts";
export { fileNameOf, type FileSource } from "./body.ts";
export { curlCommand } from "./curl.ts";
export { editCollection, openRequest } from "./edits.ts";
export { bodyText, mediaTypeOf } from "./media.ts";
export { AUTH, DRAFT, type Outline, ROW } from "./model.ts";
export { readDraft } from "./postman/request.ts";
export { type Node, nodesOf } from "./postman/tree.ts";
export { prepare, type Prepared } from "./prepare.ts";
export { type HttpResult, send } from "./send.ts";
export {
  createCollection,
  deleteCollection,
  exportCollection,
  importCollection,
  listCollections,
  loadCollection,
  readCollectionFile,
  type Stored,
} from "./store.ts";
export { type Values, valuesOf } from "./tokens.ts";
