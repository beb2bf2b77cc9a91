// The kinds of check, each under the key that selects it.
export { default as http } from "./http.ts";
export { default as tcp } from "./tcp.ts";
export { default as disk } from "./disk.ts";
export { default as cert } from "./cert.ts";
export { default as file } from "./file.ts";
