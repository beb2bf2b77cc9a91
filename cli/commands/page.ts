import { formatBookmark } from "../../core/pages/bookmark.ts";
import { convertJsonPages } from "../../core/pages/json-pages.ts";
import { newPageText } from "../../core/pages/new-page.ts";
import { isMarkdownFile, MAX_PAGE_MB } from "../../core/pages/page-files.ts";
import {
  canonicalText,
  markdownPage,
  type Page,
  pageFromText,
  pageId,
} from "../../core/pages/page.ts";
import { listPages } from "../../core/pages/store.ts";
import { decodeToken, encodeToken } from "../../core/pages/token.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { isFile } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { readInputBytes, readInputText } from "../frame/input.ts";
import { printLine, warn, write } from "../frame/output.ts";
import { outputFlag, report } from "../frame/report.ts";
import { historyCommands } from "../pages/history.ts";
import { lookUp, pageArgument, requirePage, requireSoundPage, soundText } from "../pages/lookup.ts";
import { edit, save, starterFlag } from "../pages/write.ts";

/** How base64 of gzip begins. */
const TOKEN_START = "H4sI";

function printCanonical(page: Page): void {
  write(canonicalText(page));
}

function pageOnInput(): Page {
  return pageFromText(soundText(readInputBytes(MAX_PAGE_MB), "standard input"));
}

function tokenOf(runtime: Runtime, id: string): string {
  const page = requireSoundPage(runtime, id);
  // A token has no file name to say that it is Markdown.
  const asWritten = page.isMarkdownFile ? undefined : lookUp(runtime, id).file?.text;
  return encodeToken(asWritten ?? formatBookmark(page.bookmark));
}

function pageToRender(runtime: Runtime, source: string | undefined): Page {
  if (source === undefined) return pageOnInput();
  const path = userPath(runtime, source);
  if (!isFile(path)) return requirePage(runtime, source);
  const text = soundText(Deno.readFileSync(path), path);
  return isMarkdownFile({ path, text }) ? markdownPage(text) : pageFromText(text);
}

export default command({
  summary: "Create, edit, list, render and restore pages",
  needs: ["write"],
  subcommands: {
    new: command({
      summary: "Print a starter page; nothing is saved",
      args: {
        id: { help: "Its id", optional: true },
        title: { help: "Its title", optional: true },
      },
      flags: { starter: starterFlag },
      examples: [
        "dashboard page new notes 'My notes' | dashboard page save notes",
        "dashboard page new home Home --starter start | dashboard page save home",
      ],
      run({ args: { id, title }, flags }) {
        write(newPageText(id ? pageId(id) : "", title, flags.starter));
      },
    }),
    save,
    edit,
    ...historyCommands,
    list: command({
      summary: "List the saved pages and providers",
      flags: { output: outputFlag },
      examples: ["dashboard page list"],
      run({ flags }, { runtime }) {
        convertJsonPages(runtime);
        const pages = listPages(runtime, loadConfig(runtime)).filter((page) => !page.skill);
        report(pages.map(({ id }) => id), flags.output, () => ({
          head: ["Page", "Title"],
          rows: pages.map(({ id, title }) => [id, title]),
        }));
      },
    }),
    show: command({
      summary: "Print a page's canonical text",
      args: { id: pageArgument },
      examples: ["dashboard page show welcome"],
      run: ({ args }, { runtime }) => printCanonical(requireSoundPage(runtime, args.id)),
    }),
    source: command({
      summary: "Print the canonical text of a page or a token",
      args: { page: { ...pageArgument, help: "A page's id, or a token" } },
      examples: ["dashboard page source welcome"],
      run({ args: { page } }, { runtime }) {
        const isToken = page.startsWith(TOKEN_START);
        printCanonical(isToken ? pageFromText(decodeToken(page)) : requireSoundPage(runtime, page));
      },
    }),
    render: command({
      summary: "Run a page and print its HTML, without the top bar",
      args: {
        page: { ...pageArgument, help: "A file or an id; else standard input", optional: true },
      },
      examples: ["dashboard page render welcome", "dashboard page new | dashboard page render"],
      needs: ["run"],
      async run({ args }, { runtime }) {
        const { renderOnce } = await import("../pages/render.ts");
        const page = pageToRender(runtime, args.page);
        if (page.encodingProblem) warn(page.encodingProblem);
        write(await renderOnce(runtime, page));
      },
    }),
    encode: command({
      summary: "Print the token of a page",
      args: { id: { ...pageArgument, help: "Its id; else standard input", optional: true } },
      examples: ["dashboard page encode welcome"],
      run({ args: { id } }, { runtime }) {
        if (id !== undefined) return printLine(tokenOf(runtime, id));
        printLine(encodeToken(formatBookmark(pageOnInput().bookmark)));
      },
    }),
    decode: command({
      summary: "Print the page that a token holds",
      args: { token: { help: "The token; else standard input", optional: true } },
      examples: ["dashboard page encode welcome | dashboard page decode"],
      run: ({ args }) => printCanonical(pageFromText(decodeToken(args.token ?? readInputText()))),
    }),
    urls: command({
      summary: "Print the addresses that carry a page as a token",
      args: { id: pageArgument },
      flags: { output: outputFlag },
      examples: ["dashboard page urls welcome"],
      run({ args, flags }, { runtime }) {
        const token = `token=${encodeURIComponent(tokenOf(runtime, args.id))}`;
        report({
          edit: `/?${token}`,
          render: `/?mode=render&${token}`,
          source: `/?mode=source&${token}`,
        }, flags.output);
      },
    }),
  },
});
