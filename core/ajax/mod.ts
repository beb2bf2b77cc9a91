export type { HtmxDetails } from "../script-host/mod.ts";
