import { outbound } from "../facts/outbound.ts";
import type { Scan } from "../scan.ts";
import type { Insight } from "../section.ts";

const TOLERATED_SKEW_SECONDS = 60;

function localeEvidence({ env, runtime }: Scan): string[] {
  if (runtime.os === "windows") return [];
  const decider = (category: string) => ["LC_ALL", category, "LANG"].find((name) => env[name]);
  const [order, characters] = [decider("LC_COLLATE"), decider("LC_CTYPE")];
  const evidence = [];
  if (order && !/^(C|POSIX)\b/.test(env[order])) {
    evidence.push(`${order}=${env[order]} sorts by the rules of a language, not by bytes`);
  }
  if (!characters) evidence.push("LANG is not set, so text is read as ASCII");
  else if (!/utf-?8/i.test(env[characters])) {
    evidence.push(`${characters}=${env[characters]} does not read text as UTF-8`);
  }
  return evidence;
}

export const systemInsights: Insight[] = [
  {
    id: "clock-skew",
    severity: "warn",
    deep: true,
    title: "The clock is off, which can break certificates and builds",
    fix: "Turn on time synchronisation; with systemd: timedatectl set-ntp true",
    async evidence(scan) {
      const { skew, url } = await outbound(scan);
      if (skew === null || Math.abs(skew) <= TOLERATED_SKEW_SECONDS) return [];
      return [`It is ${Math.abs(skew)} s ${skew > 0 ? "ahead of" : "behind"} ${url}`];
    },
  },
  {
    id: "no-display",
    severity: "info",
    title: "There is no X11 or Wayland display, so GUI tests will fail",
    fix: "Run them headless, or under xvfb-run.",
    evidence({ env, runtime }) {
      const hasOwn = runtime.os === "darwin" || runtime.os === "windows";
      const hasOne = hasOwn || env.DISPLAY || env.WAYLAND_DISPLAY;
      return hasOne ? [] : ["Neither DISPLAY nor WAYLAND_DISPLAY is set"];
    },
  },
  {
    id: "locale",
    severity: "info",
    title: "The locale can change how text is sorted and parsed",
    fix: "Set LC_ALL=C.UTF-8 in scripts whose output must be the same everywhere.",
    evidence: localeEvidence,
  },
  {
    id: "dashboard-files",
    severity: "fail",
    title: "A config or env file cannot be read",
    fix: "Fix the file. Until then the inspector runs without it.",
    evidence: ({ runtime, settings }) =>
      [settings.configError ?? [], runtime.envErrors].flat().map((error) => error.split("\n")[0]),
  },
];
