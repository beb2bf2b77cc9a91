// A pasted curl command as a draft. Nothing in it is run or expanded, and no file is read.
import { UserError } from "../../runtime/errors.ts";
import { type JsonObject, ownValue } from "../../runtime/json.ts";
import type { Draft } from "./model.ts";
import { readDraft } from "./postman/request.ts";
import { type ShellCommand, shellCommand } from "./shell-words.ts";

/** The short options that take a value, by their long names. */
const SHORT_WITH_VALUE: Record<string, string> = {
  ...{ X: "request", H: "header", d: "data", F: "form", u: "user", A: "user-agent", e: "referer" },
  ...{ b: "cookie", T: "upload-file", o: "output", m: "max-time", x: "proxy", c: "cookie-jar" },
  ...{ w: "write-out", E: "cert", K: "config", D: "dump-header", r: "range", U: "proxy-user" },
};
const SHORT_SWITCHES: Record<string, string> = { G: "get", I: "head", L: "location" };
const LONG_WITH_VALUE = [
  ...Object.values(SHORT_WITH_VALUE),
  ...["url", "url-query", "json", "form-string", "oauth2-bearer", "aws-sigv4"],
  ...["data-raw", "data-binary", "data-ascii", "data-urlencode"],
  ...["connect-timeout", "retry", "retry-delay", "retry-max-time", "max-redirs", "limit-rate"],
  ...["cacert", "capath", "key", "cert-type", "resolve", "connect-to", "noproxy", "unix-socket"],
];
const HEADER_OPTIONS = { "user-agent": "User-Agent", referer: "Referer", cookie: "Cookie" };

/** Comments and a prompt may come first. */
const BEFORE_CURL = /^\s*(?:#[^\n]*\n\s*)*(?:[$%>] +)?(?=curl(?:\.exe)?\s)/;

type Option = [name: string, value: string];

/** An address counts as `--url`. */
function optionsOf(words: string[]): Option[] {
  const options: Option[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word.startsWith("--")) {
      const name = word.slice(2);
      options.push([name, LONG_WITH_VALUE.includes(name) ? words.shift() ?? "" : ""]);
    } else if (word.startsWith("-")) {
      for (const [at, letter] of [...word.slice(1)].entries()) {
        const name = ownValue(SHORT_WITH_VALUE, letter);
        if (!name) options.push([ownValue(SHORT_SWITCHES, letter) ?? letter, ""]);
        else options.push([name, word.slice(at + 2) || (words.shift() ?? "")]);
        if (name) break;
      }
    } else options.push(["url", word]);
  }
  return options;
}

/** Puts what the command is given on standard input where it says `@-`. */
function withInput([name, value]: Option, input: ShellCommand["input"]): Option {
  if (!input || value !== (name === "upload-file" ? "-" : "@-")) return [name, value];
  if ("file" in input) return [name, value.replace("-", () => input.file)];
  // curl leaves out the line breaks of what `-d` reads.
  if (/^data(-ascii)?$/.test(name)) return ["data-raw", input.text.replaceAll("\n", "")];
  if (name === "json") return [name, input.text];
  return name === "data-binary" ? ["data-raw", input.text] : [name, value];
}

function splitAt(text: string, separator: string): [string, string] {
  const [first, ...rest] = text.split(separator);
  return [first, rest.join(separator)];
}

function urlEncoded(text: string): string {
  const at = text.indexOf("=");
  return (at > 0 ? text.slice(0, at + 1) : "") + encodeURIComponent(text.slice(at + 1));
}

function formField([option, text]: Option): JsonObject {
  const [key, written] = splitAt(text, "=");
  if (option === "form-string") return { key, value: written };
  const [, sign, content, contentType] = /^([@<]?)(.*?)(?:;type=([^;]*))?(?:;filename=.*)?$/s
    .exec(written)!;
  const value = /^".*"$/s.test(content)
    ? content.slice(1, -1).replace(/\\(["\\])/g, "$1")
    : content;
  return {
    key,
    ...(sign ? { type: "file", src: value } : { value }),
    ...(contentType && { contentType }),
  };
}

class Command {
  constructor(private readonly options: Option[]) {}

  all(pattern: RegExp): Option[] {
    return this.options.filter(([name]) => pattern.test(name));
  }

  last(name: string): string | undefined {
    return this.options.findLast(([other]) => other === name)?.[1];
  }

  has(name: string): boolean {
    return this.last(name) !== undefined;
  }

  get data(): string {
    return this.all(/^(data|json$)/)
      .map(([name, text]) => name === "data-urlencode" ? urlEncoded(text) : text).join("&");
  }
}

function bodyOf(command: Command, type: string): JsonObject | null {
  const form = command.all(/^form(-string)?$/);
  if (form.length > 0) return { mode: "formdata", formdata: form.map(formField) };
  const named = command.all(/^(data(-binary|-ascii)?|json)$/).find(([, text]) => text[0] === "@");
  const src = command.last("upload-file") ?? named?.[1].slice(1);
  if (src) return { mode: "file", file: { src } };
  if (command.has("get") || command.all(/^(data|json$)/).length === 0) return null;
  const language = /json|xml|html/.exec(type)?.[0] ?? "text";
  return { mode: "raw", raw: command.data, options: { raw: { language } } };
}

function authOf(command: Command): JsonObject {
  const token = command.last("oauth2-bearer");
  if (token) return { type: "bearer", bearer: { token } };
  if (!command.has("user")) return {};
  const [username, password] = splitAt(command.last("user")!, ":");
  if (command.has("aws-sigv4")) {
    const [, , region = "", service = ""] = command.last("aws-sigv4")!.split(":");
    return { type: "awsv4", awsv4: { accessKey: username, secretKey: password, region, service } };
  }
  const type = command.has("digest") ? "digest" : "basic";
  return { type, [type]: { username, password } };
}

function headersOf(command: Command) {
  const named = Object.entries(HEADER_OPTIONS).flatMap(([option, key]) => {
    return command.has(option) ? [{ key, value: command.last(option)! }] : [];
  });
  const written = command.all(/^header$/).map(([, line]) => {
    const [key, value] = splitAt(line.replace(/^([^:]*);$/, "$1:"), ":");
    return { key: key.trim(), value: value.trim() };
  });
  return [...written, ...named];
}

export function isCurlCommand(text: string): boolean {
  return BEFORE_CURL.test(text);
}

export function draftFromCurl(text: string): Draft {
  const { words, input } = shellCommand(text.replace(BEFORE_CURL, ""));
  const command = new Command(optionsOf(words.slice(1)).map((option) => withInput(option, input)));
  const address = command.all(/^url$/)[0]?.[1];
  if (!address) throw new UserError("This curl command has no address.", "Paste all of it.");
  const header = headersOf(command);
  const find = (name: string) => header.find(({ key }) => key.toLowerCase() === name)?.value;
  const impliedType = command.has("json")
    ? "application/json"
    : "application/x-www-form-urlencoded";
  const body = bodyOf(command, find("content-type") ?? impliedType);
  const isUpload = command.has("upload-file");
  if (body && body.mode !== "formdata" && !isUpload && !find("content-type")) {
    header.push({ key: "Content-Type", value: impliedType });
  }
  if (command.has("json") && !find("accept")) header.push({ key: "Accept", value: impliedType });
  const added = command.all(/^url-query$/).map(([, pair]) => urlEncoded(pair));
  const query = [command.has("get") ? command.data : "", ...added].filter(Boolean).join("&");
  const url = query ? `${address}${address.includes("?") ? "&" : "?"}${query}` : address;
  const methodWithBody = isUpload ? "PUT" : "POST";
  const method = command.last("request") ?? (command.has("head") ? "HEAD" : body && methodWithBody);
  const protocolProfileBehavior = {
    followRedirects: command.has("location"),
    disableBodyPruning: body !== null && method === "GET",
  };
  const request = { method, url, header, body, auth: authOf(command) };
  return readDraft({ request, protocolProfileBehavior });
}
