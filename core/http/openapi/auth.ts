// A description's security schemes as Postman's auth. The credentials are left as tokens.
import { type JsonObject, ownValue } from "../../../runtime/json.ts";
import { mapOf, mapsIn, textOf } from "../postman/fields.ts";
import type { Description } from "./description.ts";

function auth(type: string, fields: Record<string, string>): JsonObject {
  return { type, [type]: Object.entries(fields).map(([key, value]) => ({ key, value })) };
}

function oauth(scheme: JsonObject, scopes: unknown): JsonObject {
  const flow = scheme.flow === "application"
    ? scheme
    : mapOf(mapOf(scheme.flows).clientCredentials);
  const tokenUrl = textOf(flow.tokenUrl);
  if (!tokenUrl) return auth("oauth2", { accessToken: "{{accessToken}}" });
  return auth("oauth2", {
    grant_type: "client_credentials",
    accessTokenUrl: tokenUrl.replace(/^\//, "{{baseUrl}}/"),
    clientId: "{{clientId}}",
    clientSecret: "{{clientSecret}}",
    scope: [scopes].flat().map(textOf).join(" "),
  });
}

/** The first of the alternatives in a `security` list. Undefined where there is no list. */
export function authFor(description: Description, security: unknown): JsonObject | undefined {
  if (!Array.isArray(security)) return undefined;
  const [required] = mapsIn(security).flatMap(Object.entries);
  if (!required) return { type: "noauth" };
  const { components, securityDefinitions } = description.root;
  const schemes = mapOf(securityDefinitions ?? mapOf(components).securitySchemes);
  const scheme = description.resolve(ownValue(schemes, required[0]));
  const kind = textOf(scheme.type === "http" ? scheme.scheme : scheme.type).toLowerCase();
  switch (kind) {
    case "basic":
    case "digest":
      return auth(kind, { username: "{{username}}", password: "{{password}}" });
    case "bearer":
    case "openidconnect":
      return auth("bearer", { token: "{{bearerToken}}" });
    case "oauth2":
      return oauth(scheme, required[1]);
    case "apikey": {
      const key = textOf(scheme.name);
      if (scheme.in === "cookie") return auth(kind, { key: "Cookie", value: `${key}={{apiKey}}` });
      return auth(kind, { key, value: "{{apiKey}}", in: textOf(scheme.in) });
    }
    default:
      return { type: kind || "noauth" };
  }
}
