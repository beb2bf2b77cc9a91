// A `.env.example` from a schema. It never holds a value from the environment.
import { parseEnv } from "../../runtime/env/parse.ts";
import { attempt } from "../../runtime/errors.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import { maskCredentials } from "../redact/secrets.ts";
import type { Variable } from "./rules.ts";

const HEADER = "# Generated from the env schema by: dashboard env doctor --export-example";

export function secretPlaceholder(name: string): string {
  return `your-secret-${name.toLowerCase().replaceAll("_", "-")}`;
}

/** A value as a `.env` file must spell it to read back the same. */
export function quoteEnvValue(value: string): string {
  if (/^[\w@%+=:,./-]*$/.test(value)) return value;
  if (!/['\r]/.test(value)) return `'${value}'`;
  const escaped = value.replace(/["\\$]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r");
  return `"${escaped}"`;
}

function traitsOf(variable: Variable): string[] {
  const { type, required, secret, choices, environments } = variable;
  const bounds = (["min", "max", "min_length", "max_length"] as const)
    .filter((key) => variable[key] !== undefined)
    .map((key) => `${key}=${variable[key]}`);
  return [
    `type=${type}`,
    required && variable.default === undefined ? "required" : "optional",
    ...secret ? ["secret"] : [],
    ...bounds,
    ...choices && !secret ? [`choices=${choices.join("|")}`] : [],
    ...environments?.length ? [`environments=${environments.join("|")}`] : [],
  ];
}

function exampleValue({ name, type, secret, default: value = "" }: Variable): string {
  if (secret || maskCredentials(value) !== value) return secretPlaceholder(name);
  return type === "path" && /^~[\w./-]*$/.test(value) ? value : quoteEnvValue(value);
}

function entryOf(variable: Variable): string {
  const notes = `${variable.description}\n[${traitsOf(variable).join(", ")}]`;
  const comments = notes.split(/[\r\n]+/).filter(Boolean).map((line) => `# ${line}\n`);
  return `${comments.join("")}${variable.name}=${exampleValue(variable)}\n`;
}

/** The mark in the first line shows later whether the rest has been edited. */
function withHeader(body: string): string {
  return `${HEADER} (${md5Hex(body).slice(0, 8)})\n${body}`;
}

export function formatExample(variables: Variable[]): string {
  const advice = "# Copy it to .env and fill it in. Commit this file, and keep .env out of git.";
  return withHeader([`${advice}\n`, ...variables.map(entryOf)].join("\n"));
}

/**
 * An example that nobody has edited is written anew. Any other keeps its text: it gains the missing
 * variables and today's rules, and `differing` are those that the schema would give otherwise.
 */
export function updateExample(earlier: string, variables: Variable[]) {
  if (!earlier.trim() || earlier === withHeader(earlier.slice(earlier.indexOf("\n") + 1))) {
    return { text: formatExample(variables), differing: [] };
  }
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  const valuesIn = (text: string) => {
    return new Map(attempt(() => parseEnv(text, ""))?.map(({ key, raw }) => [key, raw]));
  };
  const [written, wanted] = [valuesIn(earlier), valuesIn(formatExample(variables))];
  const refreshed = earlier.replace(/^# \[type=.*\](?=\n([\w.-]+)=)/gm, (rules, name) => {
    return byName.has(name) ? `# [${traitsOf(byName.get(name)!).join(", ")}]` : rules;
  });
  // One that is commented out was left out on purpose.
  const named = earlier.matchAll(/^[# \t]*(?:export +)?([\w.-]+) *=/gm);
  const present = new Set(Array.from(named, ([, name]) => name));
  const missing = variables.filter(({ name }) => !present.has(name));
  return {
    text: [`${refreshed.trimEnd()}\n`, ...missing.map(entryOf)].join("\n"),
    differing: [...written.keys()].filter((name) => written.get(name) !== wanted.get(name)),
  };
}
