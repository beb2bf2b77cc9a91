// What a running service can be asked. cli/daemon carries the verbs and answers them.
import type { Change } from "../../runtime/state/changes.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Loop } from "../collectors/scheduler.ts";
import type { ProcessPlan } from "../processes/plan.ts";
import type { ProcessStatus } from "../processes/state.ts";
import type { ProcessSelection } from "../processes/supervisor.ts";

export interface WebSettings {
  host: string;
  port: number;
  workers: number;
  ssl: boolean;
  noEditor: boolean;
  noIndicators: boolean;
}

/** All of them, or one by name. */
export type Collectors = true | string;

export interface ServiceState {
  pid: number;
  foreground: boolean;
  web: WebSettings | null;
  /** Those of watched projects too. */
  loops: Loop[];
  /** What is wrong with the config, or with the service itself. */
  problems: string[];
}

export interface Started extends ServiceState {
  /** The collectors that were asked for and are looping. */
  collectors: string[];
}

export interface Stopped {
  pid: number;
  web: boolean;
  collectors: string[];
  processes: string[];
  /** What would start those processes again. */
  plans: ProcessPlan[];
}

/** Each verb's input and output. */
interface Signatures {
  state: [Record<never, never>, ServiceState];
  /** The folder and environment that a loop runs with. */
  loopRuntime: [{ name: string; project?: string }, Runtime | null];
  /** With `restart`, the named parts are stopped first. */
  start: [
    { runtime: Runtime; web?: WebSettings; collectors?: Collectors; restart?: boolean },
    Started,
  ];
  stop: [{ web?: boolean; collectors?: Collectors; processes?: boolean }, Stopped];
  /** Starts one run, without waiting for its end. */
  runCollector: [{ runtime: Runtime; name: string }, null];
  /** As they are after taking up folders that were renamed or removed just now. */
  processes: [Record<never, never>, ProcessStatus[]];
  /** Stops `restarted` first. Gives the names that were started, without waiting for them. */
  up: [{ plan: ProcessPlan; restarted?: string[] }, string[]];
  /** Gives the names of those that were up. */
  down: [ProcessSelection, string[]];
}

export type Verb = keyof Signatures;
export type Input<V extends Verb> = Signatures[V][0];
export type Output<V extends Verb> = Signatures[V][1];
export type Verbs = { [V in Verb]: (input: Input<V>) => Promise<Output<V>> };

/** The verbs that change nothing. They wait for no other, and replace no service. */
export const READING_VERBS: Verb[] = ["state", "loopRuntime"];

export interface Subscription extends Disposable {
  /** Settles when the service ends. */
  ended: Promise<void>;
}

/** Reaches the service of a runtime's deepest layer: over its socket, or directly from inside. */
export interface ServiceLink {
  /** Null if none runs. */
  call<V extends Verb>(runtime: Runtime, verb: V, input: Input<V>): Promise<Output<V> | null>;
  callOrStart<V extends Verb>(runtime: Runtime, verb: V, input: Input<V>): Promise<Output<V>>;
  /** Every change after this has settled is heard. Null if none runs. */
  subscribe(runtime: Runtime, listener: (change: Change) => void): Promise<Subscription | null>;
}
