import { listFolder, readHead, realPath, statOrNull } from "../../../runtime/files/read.ts";
import { isInside, join } from "../../../runtime/path.ts";
import { decodeText } from "../../../runtime/text/decode.ts";
import type { ProjectCard } from "./card.ts";

const MAX_README_BYTES = 200_000;

/** A clone's README may be a link to any file of the user's, so one that leads out is not read. */
function readmeIn(folder: string): string | null {
  const name = listFolder(folder).find((each) => /^readme\.(md|markdown)$/i.test(each));
  const path = name && realPath(join(folder, name));
  return path && isInside(realPath(folder), path) ? path : null;
}

export default {
  id: "readme",
  title: "README",
  access: "helper",
  column: "main",
  group: "listings",
  view: "projects/readme",
  async load(_, { project }) {
    const path = readmeIn(project.path);
    const info = path && statOrNull(path);
    if (!info || !info.isFile) return { html: "" };
    const bytes = readHead(path, Math.min(info.size, MAX_README_BYTES));
    const { untrustedMarkdownToHtml } = await import("../../../core/pages/markdown/untrusted.ts");
    const html = await untrustedMarkdownToHtml(decodeText(bytes));
    return { html, isCut: info.size > MAX_README_BYTES };
  },
} satisfies ProjectCard;
