// A `.env.example` from a schema. It never holds a value from the environment.
import { maskCredentials } from "../redact/secrets.ts";
import type { Variable } from "./rules.ts";

export const EXAMPLE_HEADER =
  "# Generated from the env schema by: dashboard env doctor --export-example";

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

export function formatExample(variables: Variable[]): string {
  const advice = "# Copy it to .env and fill it in. Commit this file, and keep .env out of git.";
  return [`${EXAMPLE_HEADER}\n${advice}\n`, ...variables.map(entryOf)].join("\n");
}
