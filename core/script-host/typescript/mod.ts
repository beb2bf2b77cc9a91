// For running a user's TypeScript file as a command.
export { showArguments } from "./arguments.ts";
export { reportFailure } from "./failure.ts";
export { HELPERS_KEY } from "./helper-names.ts";
export { installLoader } from "./loader.ts";
export { stripTypes } from "./strip.ts";
