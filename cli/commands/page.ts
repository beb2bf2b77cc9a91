import {
  convertJsonPages,
  formatBookmark,
  listPages,
  named,
  newPageText,
  type Page,
  pageFromText,
  pageId,
  savePageText,
} from "../../core/pages/mod.ts";
import { decodeToken, encodeToken } from "../../core/pages/token.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { isFile } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { readText } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { readInputText } from "../frame/input.ts";
import { printLine, warn, write } from "../frame/output.ts";
import { outputFlag, report } from "../frame/report.ts";
import { lookUp, pageArgument, requirePage } from "../pages/lookup.ts";

/** How base64 of gzip begins. */
const TOKEN_START = "H4sI";

function printCanonical(page: Page): void {
  write(formatBookmark(page.bookmark));
}

function tokenOf(runtime: Runtime, id: string): string {
  const canonical = formatBookmark(requirePage(runtime, id).bookmark);
  return encodeToken(lookUp(runtime, id).file?.text ?? canonical);
}

function pageToRender(runtime: Runtime, source: string | undefined): Page {
  if (source === undefined) return pageFromText(readInputText());
  const file = userPath(runtime, source);
  return isFile(file) ? pageFromText(readText(file) ?? "") : requirePage(runtime, source);
}

export default command({
  summary: "Create, list, show and render pages",
  needs: ["write"],
  subcommands: {
    new: command({
      summary: "Print a starter page; nothing is saved",
      args: {
        id: { help: "Its id", optional: true },
        title: { help: "Its title", optional: true },
      },
      examples: ["dashboard page new notes 'My notes' | dashboard page save notes"],
      run: ({ args: { id, title } }) => write(newPageText(id ? pageId(id) : "", title)),
    }),
    save: command({
      summary: "Save standard input as a page, and print the path",
      args: { id: pageArgument },
      examples: ["dashboard page save team/notes < notes.page"],
      run({ args }, { runtime }) {
        const id = pageId(args.id);
        const page = named(pageFromText(readInputText()), id);
        printLine(savePageText(runtime, id, formatBookmark(page.bookmark)));
        for (const text of page.ignored) warn(`Left out, as no section uses it:\n${text}`);
      },
    }),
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
      run: ({ args }, { runtime }) => printCanonical(requirePage(runtime, args.id)),
    }),
    source: command({
      summary: "Print the canonical text of a page or a token",
      args: { page: { ...pageArgument, help: "A page's id, or a token" } },
      examples: ["dashboard page source welcome"],
      run({ args: { page } }, { runtime }) {
        const isToken = page.startsWith(TOKEN_START);
        printCanonical(isToken ? pageFromText(decodeToken(page)) : requirePage(runtime, page));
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
        write(await renderOnce(runtime, pageToRender(runtime, args.page)));
      },
    }),
    encode: command({
      summary: "Print the token of a page",
      args: { id: { ...pageArgument, help: "Its id; else standard input", optional: true } },
      examples: ["dashboard page encode welcome"],
      run({ args: { id } }, { runtime }) {
        if (id !== undefined) return printLine(tokenOf(runtime, id));
        printLine(encodeToken(formatBookmark(pageFromText(readInputText()).bookmark)));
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
