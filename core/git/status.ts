// A checkout's state, from one `git status`.

export interface GitStatus {
  /** `(detached)` when HEAD is on no branch. */
  branch: string;
  /** `(initial)` before the first commit. */
  commit: string;
  upstream: string | null;
  /** Null with no upstream. */
  ahead: number | null;
  behind: number | null;
  stashes: number;
  /** Paths. `changed` holds every tracked file that is staged, modified or conflicted. */
  changed: string[];
  staged: string[];
  modified: string[];
  conflicted: string[];
  untracked: string[];
}

// A submodule has a config of its own, which could name a filter, so it is not entered.
// One that is staged or at another commit still shows.
export const STATUS_ARGUMENTS =
  "status --porcelain=v2 -z --branch --show-stash --no-renames --ignore-submodules=dirty".split(
    " ",
  );

const FIELDS_BEFORE_PATH: Record<string, number> = { "1": 8, u: 10, "?": 1 };

/** Reads what git prints for `STATUS_ARGUMENTS`. */
export function parseGitStatus(output: string): GitStatus {
  const records = output.split("\0");
  const header = (name: string) =>
    records.find((record) => record.startsWith(`# ${name} `))?.slice(name.length + 3);
  const paths = (kind: RegExp) =>
    records.filter((record) => kind.test(record))
      .map((record) => record.split(" ").slice(FIELDS_BEFORE_PATH[record[0]]).join(" "));
  const [ahead = null, behind = null] = header("branch.ab")?.match(/\d+/g)?.map(Number) ?? [];
  return {
    branch: header("branch.head") ?? "",
    commit: header("branch.oid") ?? "",
    upstream: header("branch.upstream") ?? null,
    ahead,
    behind,
    stashes: Number(header("stash") ?? 0),
    changed: paths(/^[1u] /),
    staged: paths(/^1 [^.]/),
    modified: paths(/^1 .[^.]/),
    conflicted: paths(/^u /),
    untracked: paths(/^\? /),
  };
}
