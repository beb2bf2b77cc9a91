import { decodeTokenBytes } from "../../core/pages/token.ts";
import { MAX_FILE_MB } from "../../runtime/files/read.ts";
import { command } from "../frame/command.ts";
import { readInputText } from "../frame/input.ts";
import { write } from "../frame/output.ts";

export default command({
  summary: "Turn a token on standard input back into what it holds",
  examples: ["echo hello | dashboard encode | dashboard decode"],
  run: () => write(decodeTokenBytes(readInputText(MAX_FILE_MB))),
});
