import { isExecutable, listFolder, realPath } from "../../../runtime/files/read.ts";
import { basename, dirname, isInside, join } from "../../../runtime/path.ts";
import { programIn } from "../../../runtime/programs/find.ts";
import { counted } from "../../../runtime/text/words.ts";
import { installation, languageProgram, PROGRAMS } from "../facts/languages.ts";
import { type Language, LANGUAGES } from "../facts/project.ts";
import { activeEnvironment } from "../facts/python.ts";
import { requirements } from "../facts/requirements.ts";
import { copiesOnPath, describeEntry, pathEntries, type PathEntry } from "../facts/search-path.ts";
import type { Scan } from "../scan.ts";
import { type Row, row, type Section } from "../section.ts";

function countRows(scan: Scan) {
  const entries = pathEntries(scan);
  return [
    row("Entries", entries.length),
    row("Dead", entries.filter(({ dead }) => dead).length),
    row("Repeated", entries.filter(({ repeats }) => repeats).length),
  ];
}

function programCount(folder: string): string {
  try {
    const count = listFolder(folder).filter((name) => isExecutable(join(folder, name))).length;
    return counted(count, "program");
  } catch {
    return "cannot be listed";
  }
}

/** The folder is the label, so that a diff names the entry that came or went. */
function entryRow({ folder, dead, repeats, isRelative }: PathEntry): Row {
  if (repeats) return row(folder, "repeated", { status: "warn", note: `Same as entry ${repeats}` });
  if (dead) return row(folder, "dead", { status: "warn", note: `It ${dead}` });
  if (isRelative) return row(folder, "relative", { status: "warn" });
  return row(folder, "ok", { status: "pass", note: programCount(folder) });
}

/** The project would be content with a copy that comes later. */
async function hidesSuitable(scan: Scan, language: Language): Promise<string[]> {
  const wishes = requirements(scan).found.filter((wish) => wish.language === language);
  const program = languageProgram(scan, language);
  if (wishes.length === 0 || !program) return [];
  const suits = (version: string | null) =>
    version && wishes.every((wish) => wish.isMetBy(version));
  const first = await installation(scan, program);
  if (!first.version || suits(first.version)) return [];
  const copies = copiesOnPath(scan, basename(program)).map((path) => installation(scan, path));
  const better = (await Promise.all(copies)).find(({ version }) => suits(version));
  if (!better) return [];
  const hidden = `${better.path} (${better.version})`;
  return [`${first.path} (${first.version}) comes before ${hidden}, which suits the project`];
}

function hidesEnvironment(scan: Scan): string[] {
  const environment = activeEnvironment(scan);
  const python = languageProgram(scan, "Python");
  if (!environment || !python || isInside(realPath(environment), realPath(dirname(python)))) {
    return [];
  }
  const own = programIn(join(environment, "bin"), basename(python), scan.env);
  return own ? [`${python} runs instead of ${own} of the active environment`] : [];
}

/** Nobody puts a program in one of these and means the system's copy to win. */
function hidesInstalled(scan: Scan, name: string): string[] {
  const under = (...folders: string[]) => folders.map((folder) => join(scan.systemRoot, folder));
  const chosen = [scan.runtime.home, ...under("usr/local", "opt/homebrew")];
  const [first, ...later] = copiesOnPath(scan, name);
  if (!first || !under("usr/bin", "bin").includes(dirname(first))) return [];
  const hidden = later.find((path) => chosen.some((folder) => isInside(folder, path)));
  return hidden ? [`The system's ${first} comes before ${hidden}`] : [];
}

async function wrongOrder(scan: Scan): Promise<string[]> {
  const byLanguage = await Promise.all(LANGUAGES.map(async (language) => {
    const reasons = [
      ...await hidesSuitable(scan, language),
      ...language === "Python" ? hidesEnvironment(scan) : [],
      ...hidesInstalled(scan, PROGRAMS[language][0]),
    ];
    return reasons.slice(0, 1);
  }));
  return [...byLanguage.flat(), ...hidesInstalled(scan, "gcc")];
}

export default {
  name: "path",
  title: "PATH",
  tier: "minimal",
  groups: [
    { title: "Summary", rows: countRows },
    { title: "In order", tier: "standard", rows: (scan) => pathEntries(scan).map(entryRow) },
  ],
  insights: {
    "path-order": {
      severity: "fail",
      title: "The order of PATH makes the wrong program run",
      fix:
        "Move the folder of the one you want to the front of PATH, in your shell's start-up file.",
      evidence: wrongOrder,
    },
    "path-dead": {
      severity: "warn",
      title: "PATH has dead entries",
      fix: "Remove them from your shell's start-up file, or reinstall what was there.",
      evidence: (scan) =>
        pathEntries(scan).filter(({ dead, repeats }) => dead && !repeats)
          .map((entry) => `${describeEntry(entry)} ${entry.dead}`),
    },
    "path-duplicates": {
      severity: "warn",
      title: "PATH has duplicate entries",
      fix: "Add each folder once; a start-up file that is read twice is the usual cause.",
      evidence: (scan) =>
        pathEntries(scan).filter(({ repeats }) => repeats)
          .map((entry) => `${describeEntry(entry)} repeats entry ${entry.repeats}`),
    },
  },
} satisfies Section;
