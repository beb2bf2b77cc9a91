import { assertInstalled, chooseEditor, editorArgv } from "../../core/navigate/open-file/editor.ts";
import { findFiles } from "../../core/navigate/open-file/find.ts";
import { pick } from "../../core/navigate/open-file/pick.ts";
import { aliases } from "../../runtime/layers/named-paths.ts";
import { handOver } from "../../runtime/programs/hand-over.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { readInputLine } from "../frame/input.ts";
import { paint, printable, printLines, write } from "../frame/output.ts";

function aliasNames(runtime: Runtime, earlier: string[]): string[] {
  if (earlier.length > 0) return [];
  return Object.keys({ ...aliases(runtime, "path_aliases"), ...aliases(runtime, "file_aliases") });
}

function askWhich(files: string[]): string[] {
  printLines(files.map((file, index) => `${paint("cyan", `${index + 1}:`)} ${printable(file)}`));
  if (Deno.stdin.isTerminal()) {
    write("Open which? (such as 2, 2,1 or 1-2; Enter for all) ", Deno.stderr);
  }
  return pick(files, readInputLine() ?? "");
}

export default command({
  summary: "Find a file, Perl module or Java class, and open it in your editor",
  args: {
    word: {
      help:
        "A file, FILE:LINE:COLUMN, alias, module or class; or an optional folder, then patterns",
      many: true,
      complete: aliasNames,
    },
  },
  flags: {
    print: { help: "List the files, and open none" },
    line: { help: "The line to go to", value: "N", integer: true },
    editor: { help: "The editor; VISUAL, EDITOR or vim by default", value: "COMMAND" },
    all: { help: "Search .git and node_modules too" },
    fetch: { help: "Download the source of a Java class from Maven if it is not here" },
  },
  examples: [
    "dashboard of src/cart.ts:40:7",
    "dashboard of . cart 'test\\.ts$'",
    "dashboard of --print File::Spec",
    "dashboard of --fetch org.slf4j.Logger",
  ],
  needs: ["run", "net"],
  async run({ args, flags }, { runtime, hooks: { env } }) {
    const { files, position } = await findFiles(runtime, args.word, flags);
    if (flags.print) return printLines(Deno.stdout.isTerminal() ? files.map(printable) : files);
    const chosen = files.length > 1 ? askWhich(files) : files;
    const place = flags.line === undefined ? position : { line: flags.line };
    const argv = editorArgv(chooseEditor(flags.editor, env), chosen, place);
    assertInstalled(
      argv,
      env,
      "Name yours in EDITOR or with --editor, or list the files with --print.",
    );
    return await handOver({ argv, cwd: runtime.cwd, env });
  },
});
