import {
  DEFAULT_SCRIPT_TIMEOUT_SECONDS,
  DEFAULT_SIZE_MB,
  DEFAULT_TIMEOUT_SECONDS,
} from "../../core/http/defaults.ts";
import { COLLECTION_FILES, ENVIRONMENT_FILES } from "../../core/http/files.ts";
import { type Argument, command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";

const collections = () => import("../http/collections.ts");

const collection = {
  help: "A stored collection's name, or the path of a Postman file",
  complete: (runtime) => COLLECTION_FILES.names(runtime),
} satisfies Argument;

const environment = {
  help: "A stored environment's name, or the path of a Postman environment",
  complete: (runtime) => ENVIRONMENT_FILES.names(runtime),
} satisfies Argument;

const run = command({
  summary: "Send a request, or all those of a folder or collection in order",
  description: "For one request it prints the body, and the status on standard error. " +
    "For several it prints a table on a terminal and JSON in a pipe. " +
    "It ends with 1 if any has no answer, a status of 400 or more, or a body over the size limit. " +
    "A request that has tests is judged by them and not by its status.",
  args: {
    collection,
    request: {
      help: "A request or folder, by its name or as FOLDER/NAME",
      optional: true,
      complete: async (runtime, [name]) => (await collections()).entryIds(runtime, name),
    },
  },
  flags: {
    var: { help: "Give a {{token}} its value, over any other", value: "NAME=VALUE", many: true },
    environment: { ...environment, value: "FILE|NAME", aliases: ["-e"] },
    globals: { ...environment, help: "Postman's globals, given likewise", value: "FILE|NAME" },
    data: { help: "Run once for each row of this CSV or JSON file", value: "FILE" },
    scripts: { help: "Run the pre-request and test scripts, in a sandbox (the default)" },
    "no-scripts": { help: "Run no scripts, and report their tests as skipped" },
    "script-timeout": {
      help: `Stop a script after this long (${DEFAULT_SCRIPT_TIMEOUT_SECONDS}); 0 for never`,
      value: "SECONDS",
      integer: true,
    },
    timeout: {
      help: `Give up on a request after this long (${DEFAULT_TIMEOUT_SECONDS}); 0 for never`,
      value: "SECONDS",
      integer: true,
    },
    "max-size": {
      help: `Read at most this much of a body (${DEFAULT_SIZE_MB})`,
      value: "MB",
      integer: true,
    },
    files: { help: "Let requests upload files from this folder", value: "DIR" },
    bail: { help: "Stop at the first failure" },
    curl: { help: "Print curl commands, and send nothing" },
    output: { ...outputFlag, choices: [...outputFlag.choices, "junit"] },
  },
  examples: [
    "dashboard http run Shop 'Orders/List' --var token=$TOKEN",
    "dashboard http run ./smoke.postman_collection.json --var baseUrl=http://localhost:3000 --bail",
    "dashboard http run Shop --environment Staging --data users.csv -o junit",
  ],
  needs: ["net", "run"],
  usesEnvValues: true,
  async run({ args, flags }, { runtime }) {
    const { runRequests } = await import("../http/run.ts");
    return await runRequests(runtime, args.collection, args.request, flags);
  },
});

export default command({
  summary: "Send the requests of Postman collections, as the API workspace does",
  needs: [],
  subcommands: {
    run,
    list: command({
      summary: "List the stored collections, or the requests of one",
      args: { collection: { ...collection, optional: true } },
      flags: { output: outputFlag },
      examples: ["dashboard http list", "dashboard http list Shop"],
      async run({ args, flags }, { runtime }) {
        const { printCollections, printRequests } = await collections();
        if (args.collection === undefined) printCollections(runtime, flags.output);
        else printRequests(runtime, args.collection, flags.output);
      },
    }),
    environments: command({
      summary: "List the stored environments, or the variables of one with its secrets masked",
      args: { environment: { ...environment, optional: true } },
      flags: { output: outputFlag },
      examples: ["dashboard http environments", "dashboard http environments Staging"],
      async run({ args, flags }, { runtime }) {
        const { printEnvironments, printVariables } = await import("../http/environments.ts");
        if (args.environment === undefined) printEnvironments(runtime, flags.output);
        else printVariables(runtime, args.environment, flags.output);
      },
    }),
    import: command({
      summary: "Store a collection, an environment or an API description, and list what is not run",
      args: {
        file: { help: "A Postman collection (v2) or environment, OpenAPI 3 or Swagger 2" },
      },
      examples: [
        "dashboard http import Shop.postman_collection.json",
        "dashboard http import Staging.postman_environment.json",
        "dashboard http import openapi.yaml",
      ],
      needs: ["write"],
      run: async ({ args }, { runtime }) => (await collections()).storeFile(runtime, args.file),
    }),
    export: command({
      summary: "Print a collection in Postman's v2.1 format, with its credentials masked",
      args: { collection },
      examples: ["dashboard http export Shop > Shop.postman_collection.json"],
      async run({ args }, { runtime }) {
        (await collections()).printExport(runtime, args.collection);
      },
    }),
  },
});
