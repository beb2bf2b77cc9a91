import type { Drafts } from "../copy-on-write.ts";

/** A virtual method or filter. One that changes its target does so through `drafts`. */
export type Method<Target> = (target: Target, args: unknown[], drafts: Drafts) => unknown;

export type Methods<Target> = Record<string, Method<Target>>;
