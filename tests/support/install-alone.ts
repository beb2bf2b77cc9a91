import { remove } from "../../runtime/files/store.ts";
import { join } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { copyExecutable } from "./home.ts";

const SYSTEM_TOOLS = "sh git ps sleep mkdir mktemp tail head tar gzip chmod mv rm curl grep";

/** Leaves the home with a copy of the executable and a PATH that has no Deno, Node or Perl. */
export function installAlone(home, moreTools: string[] = []) {
  remove(join(home.bin, "dashboard"));
  copyExecutable(join(home.bin, "dashboard"));
  for (const tool of [...SYSTEM_TOOLS.split(" "), ...moreTools]) {
    Deno.symlinkSync(findProgram(tool, home.env), join(home.bin, tool));
  }
  home.env.PATH = home.bin;
  delete home.env.XDG_CACHE_HOME;
}
