import { toFlag } from "../../runtime/json.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { printable, warn } from "../frame/output.ts";
import { outputFlag, report } from "../frame/report.ts";
import { Styled } from "../frame/table.ts";

const services = () => import("../../core/docker/services.ts");
const knownServices = async (runtime: Runtime) => (await services()).serviceNames(runtime);

const configured = (kind: "addons" | "modes") => async (runtime: Runtime) => {
  const { dockerSettings } = await import("../../core/docker/settings.ts");
  return Object.keys(dockerSettings(runtime)[kind]);
};

function statusTable(states: { service: string; disabled: number }[]) {
  const rows = states.map(({ service, disabled }) => {
    return [service, disabled ? new Styled("dim", "disabled") : new Styled("green", "enabled")];
  });
  const empty = "No services. A service is a folder config/docker/NAME with a compose.yml.";
  return { head: ["Service", "Status"], rows, empty };
}

const compose = command({
  summary: "Run docker compose with the files of your project, services, addons and modes",
  args: {
    args: {
      help: "Passed on to docker compose",
      optional: true,
      many: true,
      complete: knownServices,
    },
  },
  flags: {
    "addon": { help: "Add an addon", value: "NAME", many: true, complete: configured("addons") },
    "mode": { help: "Add a mode", value: "NAME", many: true, complete: configured("modes") },
    "service": { help: "Add a service", value: "NAME", many: true, complete: knownServices },
    "project": {
      help: "The project's folder; by default the nearest with a compose file",
      value: "DIR",
    },
    "dry-run": { help: "Show what would run, and run nothing" },
  },
  examples: [
    "dashboard docker compose --mode dev up -d",
    "dashboard docker compose --dry-run up db",
  ],
  needs: ["run"],
  parsesOwnWords: true,
  async run({ words }, context) {
    return await (await import("../docker/compose.ts")).compose(words, context);
  },
});

const list = command({
  summary: "List the services",
  flags: {
    enabled: { help: "Only the enabled ones" },
    disabled: { help: "Only the disabled ones" },
    output: outputFlag,
  },
  examples: ["dashboard docker list --disabled"],
  async run({ flags }, { runtime }) {
    const { isDisabled, listServiceFolders, markerOf, serviceNames } = await services();
    const folders = listServiceFolders(runtime);
    const states = serviceNames(runtime, folders).map((service) => {
      const isOff = isDisabled(folders, service);
      const status: "enabled" | "disabled" = isOff ? "disabled" : "enabled";
      const marker = markerOf(runtime, service);
      return { service, status, enabled: toFlag(!isOff), disabled: toFlag(isOff), marker };
    }).filter(({ status }) => flags[status] || !(flags.enabled || flags.disabled));
    report(states, flags.output, () => statusTable(states));
  },
});

function toggle(action: "enable" | "disable", summary: string) {
  return command({
    summary,
    args: { service: { help: "The service", complete: knownServices } },
    flags: { output: outputFlag },
    examples: [`dashboard docker ${action} db`],
    needs: ["write"],
    async run({ args: { service }, flags }, { runtime }) {
      const { markerOf, serviceNames, setDisabled } = await services();
      const isKnown = serviceNames(runtime).includes(service);
      const disabled = action === "disable";
      setDisabled(runtime, service, disabled);
      if (!isKnown) warn(printable(`There was no service "${service}". Check its spelling.`));
      const marker = markerOf(runtime, service);
      const state = { action, service, disabled: toFlag(disabled), marker };
      report(state, flags.output, () => statusTable([state]));
    },
  });
}

export default command({
  summary: "Run Docker Compose over layered files, and switch services on and off",
  subcommands: {
    compose,
    list,
    enable: toggle("enable", "Use a service's folders again, in the deepest layer"),
    disable: toggle("disable", "Leave a service's folders out, in the deepest layer"),
  },
});
