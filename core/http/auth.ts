import { UserError } from "../../runtime/errors.ts";
import { ownValue } from "../../runtime/json.ts";
import type { Auth, Entry, Outline } from "./model.ts";

/** The kinds of auth that we can send, by Postman's names for them and for their fields. */
export const AUTH_TYPES: Record<string, { label: string; fields: string[] }> = {
  inherit: { label: "Inherit", fields: [] },
  noauth: { label: "None", fields: [] },
  basic: { label: "Basic", fields: ["username", "password"] },
  bearer: { label: "Bearer token", fields: ["token"] },
  apikey: { label: "API key", fields: ["key", "value", "in"] },
  digest: { label: "Digest", fields: ["username", "password"] },
  awsv4: {
    label: "AWS signature",
    fields: ["accessKey", "secretKey", "sessionToken", "region", "service", "addAuthDataToQuery"],
  },
  oauth1: {
    label: "OAuth 1",
    fields: [
      ...["consumerKey", "consumerSecret", "token", "tokenSecret", "signatureMethod"],
      ...["addParamsToHeader", "includeBodyHash", "realm", "callback", "verifier"],
      ...["version", "timestamp", "nonce"],
    ],
  },
  oauth2: {
    label: "OAuth 2",
    fields: [
      ...["accessToken", "headerPrefix", "addTokenTo", "grant_type", "accessTokenUrl"],
      ...["clientId", "clientSecret", "scope", "client_authentication"],
      ...["audience", "resource", "tokenRequestParams"],
    ],
  },
};

/** What goes into a request for its auth. */
export interface Credential {
  place: "header" | "query";
  key: string;
  value: string;
}

/** The fields that the chosen type uses. An editor holds those of other types too. */
export function usedAuth({ type, fields }: Auth): Auth {
  const names = ownValue(AUTH_TYPES, type)?.fields ?? [];
  const used = Object.entries(fields).filter(([name]) => names.includes(name));
  return { type, fields: Object.fromEntries(used) };
}

/** Outermost first. */
export function foldersAround(outline: Outline, id: string): Entry[] {
  const find = (wanted?: string) => outline.entries.find((entry) => entry.id === wanted);
  const folder = find(find(id)?.parent);
  return folder ? [...foldersAround(outline, folder.id), folder] : [];
}

/** The auth of the nearest folder around an entry that has one, else the collection's. */
export function inheritedAuth(outline: Outline, id: string): { auth: Auth; from: string } {
  const folder = foldersAround(outline, id).findLast(({ auth }) => auth && auth.type !== "inherit");
  return { auth: folder?.auth ?? outline.auth, from: folder?.name ?? outline.title };
}

export function basicCredential(username: string, password: string): Credential {
  const encoded = new TextEncoder().encode(`${username}:${password}`).toBase64();
  return { place: "header", key: "Authorization", value: `Basic ${encoded}` };
}

function tokenCredential(prefix: string, token: string): Credential | null {
  const value = `${prefix.trim()} ${token}`.trim();
  return token ? { place: "header", key: "Authorization", value } : null;
}

/** A prefix that is missing is `Bearer`, and one that is empty is left out. */
export function oauthCredential({ addTokenTo, headerPrefix }: Auth["fields"], token: string) {
  if (addTokenTo !== "queryParams") return tokenCredential(headerPrefix ?? "Bearer", token);
  return token ? { place: "query", key: "access_token", value: token } satisfies Credential : null;
}

export function canFetchToken({ type, fields }: Auth): boolean {
  return type === "oauth2" && fields.grant_type === "client_credentials" && !!fields.accessTokenUrl;
}

/** Null also for the kinds that need the server or the finished request: see `signing/`. */
export function credentialOf(auth: Auth, fill: (text: string) => string): Credential | null {
  const field = (name: string) => fill(auth.fields[name] ?? "");
  switch (auth.type) {
    case "inherit":
    case "noauth":
    case "digest":
    case "awsv4":
    case "oauth1":
      return null;
    case "basic":
      return basicCredential(field("username"), field("password"));
    case "bearer":
      return tokenCredential("Bearer", field("token"));
    case "apikey": {
      const [key, value] = [field("key"), field("value")];
      return key ? { place: field("in") === "query" ? "query" : "header", key, value } : null;
    }
    case "oauth2": {
      const headerPrefix = fill(auth.fields.headerPrefix ?? "Bearer");
      return oauthCredential({ ...auth.fields, headerPrefix }, field("accessToken"));
    }
    default:
      throw new UserError(
        `Cannot send "${auth.type}" auth.`,
        "Choose another kind of auth, or choose none and write the header yourself.",
      );
  }
}
