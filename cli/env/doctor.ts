import {
  checkEnv,
  type CheckOptions,
  isProblem,
  type Result,
  summarise,
} from "../../core/envcheck/check.ts";
import { formatExample, updateExample } from "../../core/envcheck/example.ts";
import { findSchema, type Schema } from "../../core/envcheck/schema.ts";
import { envWarnings } from "../../runtime/env/warnings.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFolder, realPath } from "../../runtime/files/read.ts";
import { saveKeepingVersion } from "../../runtime/files/versions.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { basename, dirname, join } from "../../runtime/path.ts";
import { readText } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printable, printJson, printLine, printLines, warn, write } from "../frame/output.ts";
import type { Format } from "../frame/report.ts";
import { checkReport, plain } from "./check-report.ts";

interface DoctorOptions extends CheckOptions {
  schema?: string;
  ci: boolean;
  output?: Format;
}

async function requireSchema(runtime: Runtime, named?: string): Promise<Schema> {
  const schema = await findSchema(runtime, named);
  if (schema) return schema;
  throw new UserError(
    "There is no env schema for this folder.",
    "Write env.schema.json, .yaml or .toml at the project root, set env_schema in config, " +
      'or pass --schema FILE. For example: {"PORT": {"type": "int", "default": 8080}}',
  );
}

function unreadFile(error: string): Result {
  const message = `${error} None of its values were loaded.`;
  return { name: "(env file)", status: "invalid", message, secret: false };
}

export async function runDoctor(runtime: Runtime, options: DoctorOptions): Promise<number> {
  if (!options.noLoad) envWarnings(runtime).forEach((warning) => warn(printable(warning)));
  const check = checkEnv(runtime, await requireSchema(runtime, options.schema), options);
  const results = [...check.results, ...options.noLoad ? [] : runtime.envErrors.map(unreadFile)];
  const summary = summarise(results);
  if (options.output === "json") {
    const published = results.map(({ name, status, message }) => ({ name, status, message }));
    printJson({ results: published, summary });
  } else {
    printLines(checkReport({ ...check, results, summary }, options.ci ? plain : undefined));
  }
  return results.some(isProblem) ? 1 : 0;
}

function assertReplaceable(path: string, schema: Schema): void {
  const target = realPath(path);
  const holdsValues = [path, target].some((one) => /^\.env(?:\.pl)?$/.test(basename(one)));
  const isSchema = schema.file !== undefined && realPath(schema.file) === target;
  if (!holdsValues && !isSchema && !isFolder(path)) return;
  const kind = isFolder(path) ? "a folder" : isSchema ? "the schema" : "where real values go";
  throw new UserError(
    `Cannot write the example to ${path}: that is ${kind}.`,
    "Name another file with --example-output.",
  );
}

export async function exportExample(
  runtime: Runtime,
  options: { schema?: string; target?: string; output?: Format },
): Promise<void> {
  const schema = await requireSchema(runtime, options.schema);
  if (options.target === "-") return write(formatExample(schema.variables));
  const projectRoot = schema.file && !options.schema
    ? dirname(schema.file)
    : findCheckout(runtime.cwd) ?? runtime.cwd;
  const path = userPath(runtime, options.target ?? join(projectRoot, ".env.example"));
  assertReplaceable(path, schema);
  const { text, differing } = updateExample(readText(path) ?? "", schema.variables);
  saveKeepingVersion(runtime, path, text);
  if (differing.length > 0) {
    warn(`Kept what the file has for ${differing.join(", ")}, which differs from the schema.`);
  }
  if (options.output === "json") printJson({ file: path });
  else printLine(`Wrote ${path}`);
}
