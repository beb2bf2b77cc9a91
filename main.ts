import { main } from "./cli/main.ts";

// Not awaited: commands are loaded late, and may import what this module has not finished loading.
main(Deno.args);
