import { UserError } from "../../runtime/errors.ts";
import { exists } from "../../runtime/files/read.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Source } from "../source.ts";

export interface Host {
  family: "debian" | "alpine" | "fedora" | "windows" | "darwin" | null;
  isRoot: boolean;
}

const RELEASE_FILES = [
  ["alpine", "/etc/alpine-release"],
  ["debian", "/etc/debian_version"],
  ["fedora", "/etc/fedora-release"],
  ["fedora", "/etc/redhat-release"],
] as const;

export function currentHost(): Host {
  const { os } = Deno.build;
  const family = os === "windows" || os === "darwin"
    ? os
    : RELEASE_FILES.find(([, file]) => exists(file))?.[0] ?? null;
  return { family, isRoot: Deno.uid() === 0 };
}

/** One program that a manifest calls for. */
export interface Step {
  manifest: string;
  command: string[];
  /** Where it runs, if not in the skill's folder. */
  cwd?: string;
  /** What is left to do once it has succeeded. */
  afterwards?(): void;
}

/** The skill whose dependencies are wanted, and the machine that they are for. */
export interface Target {
  name: string;
  /** Where the skill will be when the steps run. */
  root: string;
  /** Where its files can be read now. */
  files: string;
  /** A folder for the steps' own use. */
  scratch: string;
  skipsTests: boolean;
  runtime: Runtime;
  host: Host;
}

/** Reads one manifest, which is known to exist, and says what to run for it. */
export type Planner = (target: Target, manifest: string) => Step[] | Promise<Step[]>;

/** Refuses what a package manager would read as an option, or apt as a request to remove. */
export function checkPackage(item: string, { name }: Target, manifest: string): string {
  if (!/^-|-$|\p{Control}/u.test(item)) return item;
  throw new UserError(
    `Cannot install ${name}: ${JSON.stringify(item)} in its ${manifest} is not a package.`,
    "List packages there, with no options.",
  );
}

/** Follows an install as it goes. */
export interface Progress {
  fetching(source: Source): void;
  /** `waiting` are the steps that will follow it. */
  started(step: Step, waiting: Step[]): void;
  printed(text: string): void;
  ended(step: Step, succeeded: boolean): void;
  /** Something that the user should know, terminal or not. */
  note(text: string): void;
}
