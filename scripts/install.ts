// Puts the built executable in ~/.local/bin, or in the folder given, as `dashboard` and `d2`.
import { exists, readHead, stampOf } from "../runtime/files/read.ts";
import { remove, writeFile } from "../runtime/files/store.ts";
import { homeFolder } from "../runtime/layers/home.ts";
import { extname, join, resolve } from "../runtime/path.ts";
import { searchPath } from "../runtime/programs/find.ts";
import { quoteForSh } from "../runtime/programs/shell.ts";
import { EXECUTABLE } from "./build/folders.ts";

const env = Deno.env.toObject();
const chosen = Deno.args[0] ?? join(homeFolder(env), ".local", "bin");
const folder = resolve(env.INIT_CWD ?? Deno.cwd(), chosen);
const ending = extname(EXECUTABLE);
const target = join(folder, `dashboard${ending}`);
const shortName = join(folder, `d2${ending}`);

// `d2` is also the name of a diagram tool, which must not be lost.
const isOursOrFree = !exists(shortName) || stampOf(shortName) === stampOf(target) ||
  new TextDecoder().decode(readHead(shortName, 4096)).toLowerCase().includes("dashboard");

// Renamed into place, so that a link to another installation is replaced, not written through.
const staged = `${target}.new`;
writeFile(staged, Deno.readFileSync(EXECUTABLE), { executable: true });
Deno.renameSync(staged, target);
if (isOursOrFree) {
  remove(shortName);
  Deno.linkSync(target, shortName);
}

console.log(`Installed ${target}${isOursOrFree ? " and" : "; another program is"} ${shortName}`);
if (!searchPath(env).includes(folder)) {
  console.log(`Add the folder to PATH: export PATH=${quoteForSh(folder)}:"$PATH"`);
}
