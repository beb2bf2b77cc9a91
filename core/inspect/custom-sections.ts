// Each executable in the `inspect.d` folder of a layer or a skill is a section.
import { userCodeEnv } from "../../runtime/env/export.ts";
import { skillEnv } from "../../runtime/env/skill.ts";
import { UserError } from "../../runtime/errors.ts";
import { commandNames, findCommandFile } from "../../runtime/hooks/command-files.ts";
import { inEveryLayer } from "../../runtime/layers/locations.ts";
import { enabledSkillTree, inEveryCopy, type Skill } from "../../runtime/layers/skills.ts";
import { scriptProgram } from "../../runtime/programs/script.ts";
import type { Runtime } from "../../runtime/types.ts";
import { secretsOf } from "../redact/secrets.ts";
import { readCustomOutput } from "./custom-output.ts";
import { fact, failureOf, probe, type Scan } from "./scan.ts";
import type { Section } from "./section.ts";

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
