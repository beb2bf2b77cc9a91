import { UserError } from "../errors.ts";
import { isFile, listFolder } from "../files/read.ts";
import { configFolders, deepestOf, writableConfigPath } from "../layers/locations.ts";
import { isPlainName, join } from "../path.ts";
import { compareText } from "../text/words.ts";
import type { Runtime } from "../types.ts";

/** Short enough for any file system in any script, and legal on Windows too. */
const GOOD_NAME = /^(?![-. ])[^\\/:*?"<>|\p{Cc}]{1,60}(?<![. ])$/u;

/** Named files in one folder of every layer's config. The deepest of a name counts. */
export class ConfigFolder {
  constructor(private readonly folder: string, private readonly extension: string) {}

  names(runtime: Runtime): string[] {
    const names = configFolders(runtime)
      .flatMap((config) => listFolder(join(config, this.folder)))
      .filter((file) => file.endsWith(this.extension) && !file.startsWith("."))
      .map((file) => file.slice(0, -this.extension.length));
    return [...new Set(names)]
      .filter((name) => this.find(runtime, name))
      .sort((left, right) => compareText(left.toLowerCase(), right.toLowerCase()));
  }

  find(runtime: Runtime, name: string): string | null {
    if (!isPlainName(name)) return null;
    const file = name + this.extension;
    const paths = configFolders(runtime).map((config) => join(config, this.folder, file));
    return deepestOf(paths, isFile);
  }

  /** Where a file of that name is to be made. */
  newPath(runtime: Runtime, name: string): string {
    if (GOOD_NAME.test(name)) {
      return writableConfigPath(runtime, this.folder, name + this.extension);
    }
    throw new UserError(
      `"${name}" cannot be used as a name.`,
      'Use up to 60 characters, none of \\ / : * ? " < > |, and no dot or dash at the start.',
    );
  }
}
