import { encodeToken } from "../../core/pages/token.ts";
import { MAX_FILE_MB } from "../../runtime/files/read.ts";
import { command } from "../frame/command.ts";
import { readInputBytes } from "../frame/input.ts";
import { printLine } from "../frame/output.ts";

export default command({
  summary: "Turn standard input into a token: one line of base64 over gzip",
  examples: ["echo hello | dashboard encode"],
  run: () => printLine(encodeToken(readInputBytes(MAX_FILE_MB))),
});
