// The env doctor, and where each variable came from.
export {
  checkEnv,
  type CheckOptions,
  checkProjectEnv,
  type EnvCheck,
  envFindings,
  isProblem,
  type Result,
  severityOf,
  summarise,
} from "./check.ts";
export { formatExample, updateExample } from "./example.ts";
export { findSchema, type Schema } from "./schema.ts";
export { type Mask, maskEverything, secretMask } from "./mask.ts";
export { explainVariable, loadedVariables, type Setting } from "./origins.ts";
