// Runs the scripts of Postman collections for the process that started it, with no permissions.
export { serveScripts as default } from "../../core/http/scripts/serve.ts";
