import { exportedSecrets, privateFiles, unsafePathEntries } from "../facts/exposure.ts";
import { securityInsights } from "../insights/security.ts";
import type { Scan } from "../scan.ts";
import { listRow, row, type Section, variableRow } from "../section.ts";

/** A shell changes these as it goes. */
const VOLATILE = /^(_|OLDPWD|SHLVL)$/;

function exposureRows(scan: Scan) {
  const secrets = exportedSecrets(scan);
  const unsafe = unsafePathEntries(scan).length;
  return [
    secrets.length > 0
      ? listRow("Exported secrets", secrets, { status: "fail" })
      : row("Exported secrets", "none", { status: "pass" }),
    row("Unsafe PATH entries", unsafe, { status: unsafe > 0 ? "warn" : "pass" }),
  ];
}

function permissionRows(scan: Scan) {
  return privateFiles(scan).map(({ path, mode, isOpen }) => {
    return row(path, `mode ${mode}`, { status: isOpen ? "warn" : "pass" });
  });
}

function variableRows(scan: Scan) {
  const origins = new Map(scan.runtime.envHistory.map(({ key, file }) => [key, `From ${file}`]));
  return Object.keys(scan.env).sort().map((name) => {
    return variableRow(scan, name, {
      note: origins.get(name),
      volatile: VOLATILE.test(name) || undefined,
    });
  });
}

export default {
  name: "security",
  title: "Security",
  tier: "standard",
  groups: [
    { title: "Exposure", rows: exposureRows },
    { title: "Private files", rows: permissionRows },
    { title: "Variables", rows: variableRows },
  ],
  insights: securityInsights,
} satisfies Section;
