// What an import reports: what we cannot run or send.
import { type JsonObject, ownValue } from "../../../runtime/json.ts";
import { AUTH_TYPES, canFetchToken } from "../auth.ts";
import type { Outline } from "../model.ts";
import { scriptsOf } from "./events.ts";
import { mapOf, readAuth, textOf } from "./fields.ts";
import { methodOf, MODES, requestOf } from "./request.ts";
import { readUrl } from "./url.ts";

/** These need a Postman account. */
const UNAVAILABLE_CALLS = /\bpm\.(require|vault|datasets|execution\.runRequest)\b/g;

/** Postman's settings that we do not follow when they are on. */
const UNFOLLOWED_SETTINGS = [
  "disableUrlEncoding",
  "followAuthorizationHeader",
  "followOriginalHttpMethod",
  "removeRefererHeaderOnRedirect",
];

function settingProblems(owner: JsonObject): string[] {
  const settings = mapOf(owner.protocolProfileBehavior);
  const names = UNFOLLOWED_SETTINGS.filter((name) => settings[name]);
  if (settings.maxRedirects !== undefined) names.push("maxRedirects");
  if (Object.values(mapOf(settings.disabledSystemHeaders)).some(Boolean)) {
    names.push("disabledSystemHeaders");
  }
  const problems = names.map((name) => `${name} setting`);
  return settings.strictSSL === false ? [...problems, "skipping the certificate check"] : problems;
}

function authProblems(owner: JsonObject): string[] {
  const auth = readAuth(requestOf(owner).auth ?? owner.auth);
  if (!ownValue(AUTH_TYPES, auth.type)) return [`${auth.type} auth`];
  if (auth.fields.signatureMethod?.startsWith("RSA")) return ["OAuth 1 RSA signature"];
  if (auth.type !== "oauth2" || auth.fields.accessToken || canFetchToken(auth)) return [];
  return [`OAuth 2 ${auth.fields.grant_type || "authorization_code"} login`];
}

function requestProblems(owner: JsonObject): string[] {
  const { url, body, proxy, certificate } = requestOf(owner);
  const mode = textOf(mapOf(body).mode);
  const scheme = /^(?!https?:)([a-z][a-z\d+.-]*):\/\//i.exec(readUrl(url).url)?.[1];
  const problems = [
    scheme && `${scheme} address`,
    methodOf(owner) === "CONNECT" && "CONNECT method",
    mode && ![...MODES, "none"].includes(mode) && `${mode} body`,
    proxy && "proxy setting",
    certificate && "client certificate",
  ];
  return problems.filter((problem) => typeof problem === "string").filter(Boolean);
}

export function notRunIn(owner: JsonObject, where: string): Outline["notRun"] {
  const scripts = [...scriptsOf(owner, "prerequest"), ...scriptsOf(owner, "test")];
  const calls = new Set(scripts.flatMap((code) => code.match(UNAVAILABLE_CALLS) ?? []));
  const all = [
    ...calls,
    ...authProblems(owner),
    ...requestProblems(owner),
    ...settingProblems(owner),
  ];
  return all.map((what) => ({ where, what }));
}
