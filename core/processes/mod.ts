// A project's dev processes: what it declares, and which are up. supervisor.ts runs them.
export { planProcesses, type ProcessPlan, unknownProcess } from "./plan.ts";
export { findDeclared } from "./sources.ts";
export { processesSchema } from "./spec.ts";
