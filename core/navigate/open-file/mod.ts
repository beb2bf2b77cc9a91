// Finding a file and opening it in an editor.
export { chooseEditor, editorArgv } from "./editor.ts";
export { findFiles } from "./find.ts";
export { pick } from "./pick.ts";
