// The self-signed certificate of `serve --ssl`, made without openssl.
import "reflect-metadata";
import * as x509 from "@peculiar/x509";
import { withLock } from "../../runtime/files/locks.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { ignoreFolderInGit } from "../../runtime/git/private-files.ts";
import { homeLayer } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import { readText } from "../../runtime/text/decode.ts";
import { DAY_MS } from "../../runtime/text/durations.ts";
import type { Runtime } from "../../runtime/types.ts";

export interface Certificate {
  cert: string;
  key: string;
}

const ALGORITHM = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };

function altName(value: string): x509.JsonGeneralName {
  return { type: /^[\d.]+$|:/.test(value) ? "ip" : "dns", value };
}

function covers(pem: string, names: string[]): boolean {
  try {
    const certificate = new x509.X509Certificate(pem);
    const listed = certificate.getExtension(x509.SubjectAlternativeNameExtension)?.names.items;
    const has = (name: string) => listed?.some(({ value }) => value.toLowerCase() === name);
    return certificate.notAfter.getTime() > Date.now() + DAY_MS && names.every(has);
  } catch {
    return false;
  }
}

async function makeCertificate(names: string[]): Promise<Certificate> {
  const keys = await crypto.subtle.generateKey(ALGORITHM, true, ["sign", "verify"]);
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    name: "CN=localhost, O=Developer Dashboard",
    notBefore: new Date(Date.now() - 60_000),
    notAfter: new Date(Date.now() + 365 * DAY_MS),
    signingAlgorithm: ALGORITHM,
    keys,
    extensions: [
      new x509.BasicConstraintsExtension(false, undefined, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.SubjectAlternativeNameExtension(names.map(altName)),
    ],
  });
  const privateKey = await crypto.subtle.exportKey("pkcs8", keys.privateKey);
  const key = x509.PemConverter.encode(privateKey, "PRIVATE KEY");
  return { cert: `${certificate.toString("pem")}\n`, key: `${key}\n` };
}

/** The home layer's certificate, made anew when it lacks one of `names` or is about to expire. */
export async function ensureCertificate(runtime: Runtime, names: string[]): Promise<Certificate> {
  const folder = join(homeLayer(runtime), "certs");
  const [certFile, keyFile] = [join(folder, "server.crt"), join(folder, "server.key")];
  const [cert, key] = withLock(folder, () => [readText(certFile), readText(keyFile)]);
  if (cert && key && covers(cert, names)) return { cert, key };
  const made = await makeCertificate(names);
  withLock(folder, () => {
    ignoreFolderInGit(folder);
    writeFile(keyFile, made.key);
    writeFile(certFile, made.cert);
  });
  return made;
}
