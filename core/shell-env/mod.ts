// The folder's variables in a shell: which env files are allowed, and what must change.
export { allowedFile, digestOf } from "./approvals.ts";
export { type Change, type ShellChanges, shellChanges } from "./changes.ts";
export { isShellName } from "./names.ts";
