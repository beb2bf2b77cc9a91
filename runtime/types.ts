export type Env = Record<string, string>;

/** One `.developer-dashboard` folder. */
export interface Layer {
  root: string;
  /** It is the home layer, or lies in a folder that the user has trusted by name. */
  approved: boolean;
}

/** One assignment made by an env file. */
export interface EnvAssignment {
  key: string;
  /** Null when a `.env.pl` deleted the variable. */
  value: string | null;
  file: string;
  /** Null for a `.env.pl`. */
  line: number | null;
  /** The value that it replaced, from an earlier file or from the caller. */
  previous: string | null;
  /** Set where another tool would read the value differently. It follows "the value of NAME". */
  warning?: string;
  /** It builds on the variable's own value, as `PATH=bin:$PATH` does. */
  extendsItself?: boolean;
  /** It asked for the port of a dev process, which `up` can change. */
  usesPorts?: boolean;
}

/** A line that had no effect: the caller had set its variable, or its folder is not trusted. */
export interface IgnoredAssignment extends EnvAssignment {
  reason: "caller" | "untrusted";
}

/**
 * What a folder that is not trusted may do, beyond setting ordinary variables. With `programs` it
 * sets `PATH` and the like too, since its programs are what the user asked to run. With `code` its
 * `.env.pl` runs as well.
 */
export type Grant = "programs" | "code";

/** What applies in one folder, before any env file is read. All paths are real paths. */
export interface Chain {
  home: string;
  cwd: string;
  /** The nearest folder, from `cwd` up, that is a main checkout or a worktree. */
  gitRoot: string | null;
  /** The home layer first, whether it exists or not; the deepest last. */
  layers: Layer[];
  /** The `.env` and `.env.pl` files in loading order. */
  envFiles: { path: string; approved: boolean }[];
  /** `.developer-dashboard.json` at the git root, or what a worktree inherits, if it is trusted. */
  repositoryConfig: string | null;
  /** What came with a clone and is ignored until its checkout is trusted. */
  leftOut: { path: string; checkout: string }[];
  /** The watched project that holds `cwd`, if one does. */
  watchedProject?: string;
}

/**
 * Everything that a feature may know about where it runs. It is plain data, so it can be sent to
 * a worker or a script host, and built by a test.
 */
export interface Runtime extends Chain {
  os: typeof Deno.build.os;
  /** The caller's environment, filled in from the env files: what our programs inherit. */
  env: Env;
  /** The environment that we were started with. */
  callerEnv: Env;
  /** The caller's plus approved files alone: for programs run by the prompt or by completion. */
  approvedEnv: Env;
  /** Every assignment by an env file that took effect, in order. */
  envHistory: EnvAssignment[];
  envIgnored: IgnoredAssignment[];
  /** Why env files were skipped, when loading was told to survive bad ones. */
  envErrors: string[];
  /** Nobody asked for this run (a prompt, a completion), so only approved code may run. */
  passive: boolean;
  grant?: Grant;
}
