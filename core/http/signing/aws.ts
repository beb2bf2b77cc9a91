// AWS Signature Version 4, with the library and the defaults that Postman uses.
import { sha256 } from "@noble/hashes/sha2.js";
// @ts-types="@types/aws4"
import aws4 from "aws4";
import type { Auth, Header } from "../model.ts";
import type { Hop } from "../redirects.ts";

const STALE_HEADERS = /^(authorization|x-amz-(date|security-token|content-sha256))$/i;

export function signForAws(hop: Hop, fields: Auth["fields"]): Hop {
  const url = new URL(hop.url);
  const signQuery = fields.addAuthDataToQuery === "true";
  const headers = hop.headers.filter(([name]) => !STALE_HEADERS.test(name));
  if (hop.body && !signQuery) headers.push(["X-Amz-Content-Sha256", sha256(hop.body).toHex()]);
  const signed = aws4.sign({
    method: hop.method,
    host: url.host,
    path: url.pathname + url.search,
    headers: Object.fromEntries(headers),
    service: fields.service || "execute-api",
    region: fields.region || "us-east-1",
    signQuery,
  }, {
    accessKeyId: fields.accessKey ?? "",
    secretAccessKey: fields.secretKey ?? "",
    sessionToken: fields.sessionToken || undefined,
  });
  const sent = Object.entries(signed.headers ?? {}).map(([name, value]): Header => {
    return [name, String(value)];
  });
  return { ...hop, url: url.origin + signed.path, headers: sent };
}
