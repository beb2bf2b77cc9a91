// The licences of the packages whose code is in the bundle, which must travel with it.
import { listFolder } from "../../runtime/files/read.ts";
import { join } from "../../runtime/path.ts";
import { readText } from "../../runtime/text/decode.ts";
import { ROOT } from "./folders.ts";

export const NOTICES_NAME = "THIRD-PARTY-NOTICES.txt";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const RULE = "-".repeat(80);

const PREFACE =
  `dashboard runs on Deno ${Deno.version.deno} (MIT licence, copyright the Deno authors), which holds V8
and other libraries under licences of their own: see https://github.com/denoland/deno.
It also holds code of the packages below.`;

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readText(join(folder, "package.json"))!);
  const texts = listFolder(folder)
    .filter((file) => /^(licen[cs]e|copying|notice|unlicense)/i.test(file))
    .map((file) => readText(join(folder, file))!.trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** `inputs` are the files that esbuild read, relative to the repository. */
export function noticesFor(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((input) => PACKAGE_FOLDER.exec(input) ?? []));
  const notices = new Set([...folders].map((folder) => noticeOf(join(ROOT, folder))));
  return `${[PREFACE, ...[...notices].sort()].join(`\n\n${RULE}\n\n`)}\n`;
}
