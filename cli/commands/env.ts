import { command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";
import { SHELL_ENV_COMMANDS } from "../shell/env-commands.ts";

const schemaFlags = {
  schema: { help: "The schema, in place of the project's", value: "FILE" },
  environment: {
    help: "Which environment this is; else APP_ENV, DJANGO_ENV, RAILS_ENV, NODE_ENV or development",
    value: "NAME",
  },
} as const;

const list = command({
  summary: "List what the env files set, where, and what that overrode",
  flags: { output: outputFlag },
  examples: ["dashboard env", "dashboard env list -o json"],
  async run({ flags }, { runtime }) {
    const { listVariables } = await import("../env/origins.ts");
    await listVariables(runtime, flags.output);
  },
});

const explain = command({
  summary: "Show every value that one variable was given, and which one won",
  args: { key: { help: "The variable", complete: ({ env }) => Object.keys(env).sort() } },
  flags: { output: outputFlag },
  examples: ["dashboard env explain PATH"],
  async run({ args, flags }, { runtime }) {
    const { showOrigin } = await import("../env/origins.ts");
    await showOrigin(runtime, args.key, flags.output);
  },
});

const doctor = command({
  summary: "Check the environment against the project's schema",
  description: "The schema is env.schema.json, .yaml or .toml, else the config key env_schema.\n" +
    "The status is 1 when something is missing or invalid.",
  flags: {
    ...schemaFlags,
    "show-values": { help: "Show the values, except those of secrets" },
    "no-load": { help: "Check your environment alone, without the env files" },
    ci: { help: "Print plain text, even on a terminal" },
    "export-example": { help: "Write .env.example from the schema, instead of checking" },
    "example-output": { help: "Where the example goes; - prints it", value: "PATH" },
    output: outputFlag,
  },
  examples: [
    "dashboard env doctor",
    "dashboard env doctor --ci --no-load --environment production",
    "dashboard env doctor --export-example",
  ],
  needs: ["write"],
  async run({ flags }, { runtime }) {
    const { exportExample, runDoctor } = await import("../env/doctor.ts");
    const { "example-output": target, "no-load": noLoad, "show-values": showValues } = flags;
    if (flags["export-example"] || target) {
      return await exportExample(runtime, { ...flags, target });
    }
    return await runDoctor(runtime, { ...flags, noLoad, showValues });
  },
});

const exec = command({
  summary: "Check the environment, then run a command with it and the schema's defaults",
  args: { command: { help: "The command and its arguments, after --", many: true } },
  flags: schemaFlags,
  examples: ["dashboard env exec -- npm start"],
  needs: ["run"],
  runsProject: true,
  async run({ args, flags }, context) {
    const { runChecked } = await import("../env/exec.ts");
    return await runChecked(args.command, flags, context);
  },
});

export default command({
  summary: "List, explain and check environment variables",
  description: "With no action, lists what the env files set. Secrets are masked.",
  flags: list.flags,
  subcommands: { list, explain, doctor, exec, ...SHELL_ENV_COMMANDS },
  survivesBadEnv: true,
  run: list.run,
});
