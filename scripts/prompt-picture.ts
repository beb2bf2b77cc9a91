// Writes docs/images/prompt.png: a real zsh is typed at in tmux, and Chromium draws that screen.
import { join } from "../runtime/path.ts";
import { escapeHtml } from "../runtime/text/escape.ts";
import { openTerminal } from "../tests/cli/shell/terminal.ts";
import { openBrowser } from "../tests/support/browser.ts";
import { Home, ROOT } from "../tests/support/home.ts";

const SHOP = "src/shop";
const SERVER = "python3 -m http.server --bind 127.0.0.1 $PORT";

/** Each command, and how the screen ends once it is done. */
const SESSION: [string, RegExp][] = [
  ["cd src/shop", /main.*\n>$/],
  ["git switch -q cart", /cart.*\n>$/],
  ["echo 'free shipping' >> cart.js; touch coupon.js", /\?1.*\n>$/],
  ["dashboard up", /:3000\n>$/],
  ["git add coupon.js; make -s test", /✘2\n>$/],
];

async function makeShop(home: Home): Promise<void> {
  const commit = (folder: string) =>
    home.git(folder, "commit", "-q", "--allow-empty", "-m", "Work");
  home.write("origin/cart.js", "");
  home.write("origin/Makefile", "test:\n\tsleep 3; echo '41 passed, 1 failed'; exit 1\n");
  home.write("origin/.gitignore", ".env\n.developer-dashboard\n");
  await home.commitAll("origin");
  await home.git(".", "clone", "-q", "origin", SHOP);
  await home.git(SHOP, "switch", "-qc", "cart", "origin/main");
  for (const folder of [SHOP, SHOP, "origin"]) await commit(folder);
  await home.git(SHOP, "switch", "-q", "main");
  await home.git(SHOP, "pull", "-q");
  home.write(`${SHOP}/cart.js`, "draft\n");
  await home.git(SHOP, "stash", "-q");

  home.write(`${SHOP}/.env`, "DATABASE_URL=postgres://localhost/shop\nLOG_LEVEL=debug\n");
  home.write(
    `${SHOP}/.developer-dashboard/config/config.json`,
    JSON.stringify({
      collectors: [{ name: "ci", command: "false", indicator: { icon: "CI" } }],
      processes: { web: { command: SERVER, port: 3000 } },
    }),
  );
  home.writeConfig({ collectors: [{ name: "disk", command: "true", indicator: { icon: "💾" } }] });
  await home.output(["collector", "run", "disk"]);
  await home.run(["collector", "run", "ci"], { cwd: SHOP });
  await home.output(["env", "allow"], { cwd: SHOP });
}

async function typeSession(home: Home): Promise<string> {
  await using terminal = await openTerminal(home, "env -u TMUX zsh");
  await terminal.shows(/~\n>$/);
  for (const [command, end] of SESSION) {
    await terminal.type(`${command}\r`);
    await terminal.shows(end);
  }
  return (await terminal.tmux("capture-pane", "-pe")).trimEnd();
}

/** Knows only the codes that tmux writes for our colours. */
function toHtml(screen: string): string {
  let [weight, colour] = ["", ""];
  const [first, ...pieces] = screen.split("\x1b[");
  const spans = pieces.map((piece) => {
    const end = piece.indexOf("m");
    for (const code of piece.slice(0, end).split(";")) {
      if (code === "0") [weight, colour] = ["", ""];
      else if (code === "1" || code === "2") weight = code === "1" ? "bold" : "dim";
      else if (code.startsWith("3")) colour = `colour-${code}`;
    }
    return `<span class="${weight} ${colour}">${escapeHtml(piece.slice(end + 1))}</span>`;
  });
  return escapeHtml(first) + spans.join("");
}

await using home = new Home();
home.stopsServiceIn(".");
home.writeExecutable("../bin/docker", "#!/bin/sh\n");
await makeShop(home);
await home.output(["shell", "zsh", "--install", "--full", "--env", "--git-wait", "5000"]);
const screen = await typeSession(home);

await using browser = await openBrowser({ deviceScaleFactor: 2 });
const frame = Deno.readTextFileSync(join(ROOT, "scripts", "prompt-picture.html"));
await browser.page.setContent(frame.replace("<pre>", () => `<pre>${toHtml(screen)} ▏`));
const path = join(ROOT, "docs", "images", "prompt.png");
await browser.page.locator("main").screenshot({ path, omitBackground: true });
console.log(path);
