// Turns a schema as written into variables, or reports all of its mistakes at once.
import * as v from "valibot";
import { isEnvName, NAME_RULE } from "../../runtime/env/parse.ts";
import { UserError } from "../../runtime/errors.ts";
import type { JsonObject } from "../../runtime/json.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import type { Runtime } from "../../runtime/types.ts";
import { readSchemaDocument, type SchemaDocument } from "../env-schema/document.ts";
import { ExactNumber, isMap } from "../query/exact-json.ts";
import { looksSecret } from "../redact/secrets.ts";
import { brokenRules, type Variable } from "./rules.ts";
import { textOf, type TypeName, TYPES } from "./types.ts";

const TYPE_NAMES = Object.keys(TYPES) as TypeName[];

const exactBound = v.pipe(
  v.instance(ExactNumber),
  v.transform((number) => number.isInteger ? BigInt(number.text) : Number(number)),
);
const bound = v.union([v.number(), exactBound], "a number");
const count = v.message(
  v.pipe(v.number(), v.integer(), v.minValue(0)),
  "a whole number, 0 or more",
);
const flag = v.boolean("true or false");
const choices = v.message(v.pipe(v.array(v.unknown()), v.nonEmpty()), "a list that is not empty");

const optionsSchema = v.partial(v.object({
  type: v.picklist(TYPE_NAMES, `one of ${TYPE_NAMES.join(", ")}`),
  required: flag,
  default: v.unknown(),
  description: v.string("text"),
  secret: flag,
  min_length: count,
  max_length: count,
  min: bound,
  max: bound,
  choices,
  environments: v.array(v.string("a list of names"), "a list of names"),
}));
const OPTION_NAMES = Object.keys(optionsSchema.entries);

const BOUNDS = [
  { low: "min", high: "max", measure: "amount" },
  { low: "min_length", high: "max_length", measure: "length" },
] as const;

function unknownOptions(written: JsonObject): string[] {
  return Object.keys(written).filter((key) => !OPTION_NAMES.includes(key)).map((key) => {
    const [nearest] = nearestNames(key, OPTION_NAMES);
    const help = nearest ? `did you mean ${nearest}?` : `use ${OPTION_NAMES.join(", ")}`;
    return `there is no option "${key}" (${help})`;
  });
}

function defaultText(type: TypeName, value: unknown): string {
  if (type !== "list" || !Array.isArray(value)) return textOf(value);
  const items = value.map(textOf);
  return items.every((item) => /^[^\s,[]+$/.test(item)) ? items.join(",") : textOf(value);
}

function toVariable(name: string, options: v.InferOutput<typeof optionsSchema>): Variable {
  const { type = "str", required = true, secret = looksSecret(name), description = "" } = options;
  return {
    ...options,
    name,
    type,
    required,
    secret,
    description,
    default: options.default === undefined ? undefined : defaultText(type, options.default),
    choices: options.choices?.map(textOf),
  };
}

function contradictions(variable: Variable): string[] {
  const { measures, read, wanted } = TYPES[variable.type];
  const found: string[] = [];
  for (const { low, high, measure } of BOUNDS) {
    const misplaced = [low, high].filter((key) => key in variable && measures !== measure);
    found.push(...misplaced.map((key) => `${key} does not apply to the type ${variable.type}`));
    if ((variable[low] ?? NaN) > (variable[high] ?? NaN)) found.push(`${low} is above ${high}`);
  }
  if (variable.choices?.some((choice) => !read(choice))) {
    found.push(`each choice must be ${wanted}`);
  }
  const broken = variable.default ? brokenRules(variable, variable.default) : [];
  return [...found, ...broken.map((rule) => `the default must ${rule}`)];
}

function readVariable(name: string, written: unknown): { variable?: Variable; mistakes: string[] } {
  if (!isEnvName(name)) return { mistakes: [`a ${NAME_RULE}`] };
  if (!isMap(written)) return { mistakes: ['expected its options, such as {"type": "int"}'] };
  const given = Object.entries(written).filter(([, value]) => value !== null);
  const parsed = v.safeParse(optionsSchema, Object.fromEntries(given));
  const variable = parsed.success ? toVariable(name, parsed.output) : undefined;
  const wrong = parsed.issues?.map(({ path, message }) => `${path?.[0].key} must be ${message}`);
  const mistakes = [...unknownOptions(written), ...variable ? contradictions(variable) : wrong!];
  return { variable, mistakes: [...new Set(mistakes)] };
}

function schemaError(source: string, mistakes: string[]): UserError {
  const lines = [`The env schema in ${source} is not valid:`, ...mistakes.map((m) => `  ${m}`)];
  return new UserError(lines.join("\n"), "Fix the schema; no variable has been checked.");
}

/** The variables in the schema's order. `source` names the schema in errors. */
export function parseSchema(document: unknown, source: string): Variable[] {
  if (!isMap(document)) throw schemaError(source, ["it must map variable names to their options"]);
  const readings = Object.entries(document)
    .filter(([name]) => name !== "$schema")
    .map(([name, written]) => ({ name, ...readVariable(name, written ?? {}) }));
  const all = readings.flatMap(({ name, mistakes }) => mistakes.map((m) => `${name}: ${m}`));
  if (all.length > 0) throw schemaError(source, all);
  return readings.flatMap(({ variable }) => variable ?? []);
}

export interface Schema extends SchemaDocument {
  variables: Variable[];
}

/** The `named` file, else the project's, else the config's; null if there is none. */
export async function findSchema(runtime: Runtime, named?: string): Promise<Schema | null> {
  const found = await readSchemaDocument(runtime, named);
  return found && { ...found, variables: parseSchema(found.document, found.source) };
}
