// What the API workspace's browser code shares with the service.
export { activeRows, joinAddress, paramsFor, pathVariablesFor, splitAddress } from "./address.ts";
export { AUTH_TYPES, foldersAround, inheritedAuth, usedAuth } from "./auth.ts";
export type { Edit } from "./edits.ts";
export { draftFromCurl, isCurlCommand } from "./from-curl.ts";
export { bodyText, EVENT_STREAM, mediaTypeOf } from "./media.ts";
export type {
  Auth,
  Change,
  Draft,
  EditResult,
  Entry,
  EnvironmentView,
  Exchange,
  Imported,
  OpenedRequest,
  Outline,
  RequestReport,
  Row,
  Scripts,
  Session,
  Summary,
  TestResult,
  Variable,
} from "./model.ts";
export { readDraft } from "./postman/request.ts";
export { credentialsOf, variablesIn } from "./secrets.ts";
export { fillTokens, tokensOf, type Values, valuesOf } from "./tokens.ts";
