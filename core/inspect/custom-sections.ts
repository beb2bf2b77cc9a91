// Each executable in the `inspect.d` folder of a layer or a skill is a section.
import * as v from "valibot";
import { parseUserJson } from "../../runtime/config/user-json.ts";
import { userCodeEnv } from "../../runtime/env/export.ts";
import { skillEnv } from "../../runtime/env/skill.ts";
import { UserError } from "../../runtime/errors.ts";
import { commandNames, findCommandFile } from "../../runtime/hooks/command-files.ts";
import { isObject, type JsonObject } from "../../runtime/json.ts";
import { inEveryLayer } from "../../runtime/layers/locations.ts";
import { enabledSkillTree, inEveryCopy, type Skill } from "../../runtime/layers/skills.ts";
import { scriptProgram } from "../../runtime/programs/script.ts";
import type { Runtime } from "../../runtime/types.ts";
import { SEVERITIES } from "../findings/finding.ts";
import { looksSecret, secretsOf } from "../redact/secrets.ts";
import { fact, failureOf, probe, type Scan } from "./scan.ts";
import { type Row, row, type Section, type SectionFinding } from "./section.ts";

// What an executable in `inspect.d` prints.

const text = v.string("text");

const rowSchema = v.object({
  label: text,
  value: v.optional(v.unknown()),
  group: v.optional(text),
  status: v.optional(v.picklist(SEVERITIES, "pass, info, warn or fail")),
  note: v.optional(text),
  secret: v.optional(v.boolean("true or false")),
}, "given");

const warningSchema = v.object({
  title: text,
  severity: v.optional(v.picklist(["info", "warn", "fail"], "info, warn or fail"), "warn"),
  evidence: v.optional(v.union([text, v.array(text)], "text or a list of texts"), []),
  fix: v.optional(text, ""),
}, "given");

const outputSchema = v.object({
  title: v.optional(text),
  rows: v.optional(v.array(rowSchema, "a list"), []),
  warnings: v.optional(v.array(warningSchema, "a list"), []),
});

/** Any other object gives a row for each of its values. */
function plainRows(object: JsonObject, path: string[] = []): JsonObject[] {
  return Object.entries(object).flatMap(([key, value]) => {
    const keys = [...path, key];
    return isObject(value) ? plainRows(value, keys) : [{ label: keys.join("."), value }];
  });
}

function toRow({ label, value, secret, ...details }: v.InferOutput<typeof rowSchema>): Row {
  const shown = typeof value === "string" || value === null ? value : JSON.stringify(value);
  const isSecret = secret ?? looksSecret(label);
  return row(label, shown, isSecret ? { ...details, kind: "secret" } : details);
}

/** A row that warns or fails counts as a warning, unless the program lists its own. */
function rowFindings(rows: Row[], name: string): SectionFinding[] {
  return (["fail", "warn"] as const).flatMap((severity) => {
    const evidence = rows.filter(({ status }) => status === severity)
      .map(({ label, note }) => note ? `${label}: ${note}` : label);
    const title = `${name} reports ${severity === "fail" ? "a failure" : "a warning"}`;
    const fix = `See its rows with: dashboard inspect --section ${name}`;
    return evidence.length > 0
      ? [{ id: `${name}.${severity}`, severity, title, evidence, fix }]
      : [];
  });
}

function readCustomOutput(printed: string, name: string, file: string) {
  const source = `the output of ${file}`;
  const content = parseUserJson(printed, source);
  if (!isObject(content)) throw new UserError(`Cannot use ${source}: it must be a JSON object.`);
  const isPlain = !("rows" in content || "warnings" in content);
  const parsed = v.safeParse(outputSchema, isPlain ? { rows: plainRows(content) } : content);
  if (!parsed.success) {
    const [issue] = parsed.issues;
    throw new UserError(`Cannot use ${source}: "${v.getDotPath(issue)}" must be ${issue.message}.`);
  }
  const { title, warnings } = parsed.output;
  const rows = parsed.output.rows.map(toRow);
  const listed = warnings.map((warning) => {
    return { ...warning, id: `${name}.${warning.severity}`, evidence: [warning.evidence].flat() };
  });
  return { title, rows, findings: listed.length > 0 ? listed : rowFindings(rows, name) };
}

const FOLDER = "inspect.d";

async function run(scan: Scan, file: string, skill?: Skill): Promise<string> {
  const { runtime } = scan;
  const inherited = skill ? await skillEnv(runtime, skill, file) : userCodeEnv(runtime);
  for (const secret of secretsOf(Object.entries(inherited))) scan.secrets.add(secret);
  const { argv, env } = await scriptProgram(file, [], {
    ...inherited,
    DEVELOPER_DASHBOARD_INSPECT_TIER: scan.tier,
    DEVELOPER_DASHBOARD_INSPECT_DEEP: scan.deep ? "1" : "0",
  });
  const result = await probe(scan, argv, { cwd: runtime.cwd, env, name: file });
  if (result.code !== 0) throw new UserError(failureOf(file, result));
  return result.stdout;
}

function customSection(name: string, file: string, skill?: Skill): Section {
  const output = fact(async (scan) => readCustomOutput(await run(scan, file, skill), name, file));
  return {
    name,
    title: name,
    tier: "standard",
    groups: [{ title: "Results", rows: async (scan) => (await output(scan)).rows }],
    learn: output,
  };
}

/** A skill's sections are named `SKILL.NAME`; one whose name is `taken` becomes `custom.NAME`. */
export function customSections(runtime: Runtime, taken: string[]): Section[] {
  // Like hooks, they run only from home and from trusted folders.
  const trusted = { ...runtime, layers: runtime.layers.filter(({ approved }) => approved) };
  return [undefined, ...enabledSkillTree(trusted)].flatMap((skill) => {
    const folders = skill ? inEveryCopy(skill, FOLDER) : inEveryLayer(trusted, FOLDER);
    return commandNames(folders).filter((name) => !/^\.|~$/.test(name)).map((name) => {
      const prefix = skill?.names ?? (taken.includes(name) ? ["custom"] : []);
      return customSection([...prefix, name].join("."), findCommandFile(folders, name)!, skill);
    });
  });
}
