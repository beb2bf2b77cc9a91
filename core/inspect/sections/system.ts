import { VERSION } from "../../../runtime/executable/version.ts";
import { basename } from "../../../runtime/path.ts";
import { formatSize } from "../../../runtime/text/words.ts";
import { localTimestamp } from "../../../runtime/time.ts";
import { identity, outputOf, systemText } from "../facts/host.ts";
import { outbound } from "../facts/outbound.ts";
import { systemInsights } from "../insights/system.ts";
import type { Scan } from "../scan.ts";
import { row, type Section, variableRow } from "../section.ts";

async function systemName(scan: Scan): Promise<string> {
  const { os } = scan.runtime;
  if (os === "darwin") {
    return `macOS ${await outputOf(scan, "sw_vers", ["-productVersion"])}`.trim();
  }
  return /^PRETTY_NAME="?([^"\n]+)/m.exec(systemText(scan, "etc/os-release"))?.[1] ?? os;
}

async function machineRows(scan: Scan) {
  return [
    row("OS", await systemName(scan)),
    row("Kernel", Deno.osRelease(), { kind: "version" }),
    row("Architecture", Deno.build.arch),
    row("Host name", identity(scan).host, { kind: "personal" }),
    row("Dashboard", VERSION),
  ];
}

function sessionRows(scan: Scan) {
  const uid = Deno.uid();
  const variables = ["SHELL", "TERM", "LANG", "LC_ALL", "DISPLAY", "WAYLAND_DISPLAY"];
  return [
    row("User", identity(scan).user, { kind: "personal" }),
    row("Privilege", uid === null ? null : uid === 0 ? "superuser" : "ordinary user"),
    row("Current folder", scan.runtime.cwd),
    ...variables.map((name) => variableRow(scan, name)),
    row("Clock", localTimestamp(), { volatile: true }),
  ];
}

function resourceRows() {
  const { total, available, free } = Deno.systemMemoryInfo();
  const load = Deno.loadavg().map((average) => average.toFixed(2)).join(" ");
  return [
    row("Processors", navigator.hardwareConcurrency),
    row("Memory", formatSize(total)),
    row("Available memory", formatSize(available || free), { volatile: true }),
    row("Load", load, { volatile: true }),
  ];
}

async function skewRows(scan: Scan) {
  const { skew } = await outbound(scan);
  return [row("Clock skew", skew === null ? null : `${skew} s`, { volatile: true })];
}

async function processRows(scan: Scan) {
  const table = await outputOf(scan, "ps", ["-ww", "-U", `${Deno.uid()}`, "-o", "pid=,args="]);
  // Kernel threads have their names in brackets.
  return [...table.matchAll(/^ *(\d+) ([^[].*)/gm)]
    .map(([, pid, command]) => {
      const name = basename(command.split(" ")[0]);
      return row(name, command, { note: `pid ${pid}`, kind: "personal", volatile: true });
    });
}

export default {
  name: "system",
  title: "System",
  tier: "minimal",
  groups: [
    { title: "Machine", rows: machineRows },
    { title: "Session", rows: sessionRows },
    { title: "Resources", tier: "standard", rows: resourceRows },
    { title: "Time", deep: true, rows: skewRows },
    { title: "Your processes", tier: "full", rows: processRows },
  ],
  insights: systemInsights,
} satisfies Section;
