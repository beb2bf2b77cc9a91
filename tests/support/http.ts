// Requests with full control over their headers, which `fetch` does not give.
import { Buffer } from "node:buffer";
import * as http from "node:http";
import * as https from "node:https";
import * as tls from "node:tls";
import { runProgram } from "../../runtime/programs/run.ts";
import type { Home } from "./home.ts";
import { testWith } from "./needs.ts";

export interface RequestOptions {
  method?: string;
  headers?: Record<string, string>;
  /** Posted URL-encoded. */
  form?: Record<string, string>;
  json?: object;
  /** The loopback address to connect from. */
  from?: string;
  /** Ends the request once the head has come, for an answer that never ends. */
  headOnly?: boolean;
  /** Keeps connections for later requests. With none, each request has one of its own. */
  agent?: http.Agent;
}

export interface HttpReply {
  status: number;
  headers: http.IncomingHttpHeaders;
  text: string;
}

/** A `Host` that is not a local name: whoever sends it is no admin, even from loopback. */
export const FROM_AFAR = { Host: "stranger.example" };

/** One context for all connections, since making one takes longer than the request. */
export const ANY_CERTIFICATE = {
  rejectUnauthorized: false,
  secureContext: tls.createSecureContext({ ca: [] }),
};

/** Follows no redirect, and sends the path exactly as it is written. */
export function ask(url: string, asked: RequestOptions = {}) {
  const { method, headers, form, json, from, headOnly, agent = false } = asked;
  const { protocol, hostname, port, origin } = new URL(url);
  const formType = form && { "Content-Type": "application/x-www-form-urlencoded" };
  const options = {
    hostname,
    port,
    path: url.slice(origin.length) || "/",
    method: method ?? (form || json ? "POST" : "GET"),
    headers: { ...formType, ...headers },
    localAddress: from,
    ...ANY_CERTIFICATE,
    agent,
  };
  return new Promise<HttpReply>((resolve, reject) => {
    const request = (protocol === "https:" ? https : http).request(options, (response) => {
      const chunks: Uint8Array[] = [];
      const finish = () => {
        const text = Buffer.concat(chunks).toString();
        resolve({ status: response.statusCode!, headers: response.headers, text });
        if (!agent) request.destroy();
      };
      if (headOnly) return finish();
      response.on("data", (chunk) => chunks.push(chunk)).on("end", finish).on("error", reject);
    });
    request.on("error", reject).end(form ? `${new URLSearchParams(form)}` : JSON.stringify(json));
  });
}

/** Adds a user, logs them in from afar, and gives the headers that their requests carry. */
export async function logIn(
  home: Home,
  url: string,
  role: "helper" | "viewer",
  name: string = role,
) {
  const form = { username: name, password: "long enough" };
  await home.output(["auth", "add-user", name, form.password, "--role", role]);
  const { headers } = await ask(`${url}/login`, { headers: FROM_AFAR, form });
  return { ...FROM_AFAR, Cookie: headers["set-cookie"]![0].split(";")[0] };
}

const AS_OTHER_ACCOUNT = ["setpriv", "--reuid=54321", "--regid=54321", "--clear-groups"];

/** Only root can act as another account. */
export function testWithOtherAccount(name: string, test: () => Promise<void>): void {
  if (Deno.uid() === 0) testWith(["setpriv", "curl"], name, test);
  else Deno.test.ignore(`${name} [root]`, test);
}

/** Asks from a socket of another account of this machine, and hangs up once the status has come. */
export async function askAsOtherAccount(url: string, { method = "GET", curlFlags = [] }) {
  const curl = ["curl", "-qskN", "--noproxy", "*", "--dump-header", "-", "-X", method];
  const hangUp = new AbortController();
  const { stdout } = await runProgram({
    argv: [...AS_OTHER_ACCOUNT, ...curl, ...curlFlags, url],
    cwd: "/",
    env: { PATH: Deno.env.get("PATH")! },
    signal: hangUp.signal,
    onStdout: () => hangUp.abort(),
  });
  return { status: Number(stdout.split(" ")[1]) };
}
