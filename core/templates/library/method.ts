import type { CopyOnWrite } from "../copy-on-write.ts";

/** A virtual method or filter. One that changes its target does so through `copies`. */
export type Method<Target> = (target: Target, args: unknown[], copies: CopyOnWrite) => unknown;

export type Methods<Target> = Record<string, Method<Target>>;
