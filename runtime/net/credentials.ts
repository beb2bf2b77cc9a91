import { Buffer } from "node:buffer";
import { unescape } from "node:querystring";

/** The user and password that an address holds, if it holds any. */
export function credentialsOf({ username, password }: URL): [string, string] | null {
  return username || password ? [unescape(username), unescape(password)] : null;
}

/** The same as the value of an `Authorization` header. */
export function basicAuthorization(url: URL): string | null {
  const credentials = credentialsOf(url);
  return credentials && `Basic ${Buffer.from(credentials.join(":")).toString("base64")}`;
}
