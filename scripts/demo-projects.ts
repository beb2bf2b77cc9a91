// Thirty made-up checkouts in a scratch home, for the screenshots.
import { editJsonFile } from "../runtime/config/edit-json.ts";
import { writableConfigFile } from "../runtime/layers/locations.ts";
import { join } from "../runtime/path.ts";
import { FIXTURES, type Home } from "../tests/support/home.ts";
import { addUpstream, commit, startServer } from "../tests/support/projects.ts";

const MINUTE_MS = 60_000;
const DAY_MINUTES = 1440;

/** Each with its last commit, the newest first. */
const ACTIVE = {
  "shop/web": "Keep the basket when a login expires",
  "shop/api": "Retry a refund once before failing it",
  "billing": "Round tax per line, as the invoice does",
  "infra": "Move the staging database to its own subnet",
  "design-system": "Give disabled buttons a readable contrast",
  "docs-site": "Explain how webhooks are signed",
  "mobile": "Cache product images between launches",
};

const EARLIER = [
  "Fix a flaky test",
  "Tidy the settings",
  "Add the missing index",
  "Update the notes",
];

const OLDER = [
  ["search", "mailer", "dotfiles", "cli-tools", "status-page", "load-tests", "importer", "blog"],
  [
    "acme/worker",
    "globex/worker",
    "recipes",
    "talks",
    "advent",
    "thumbnails",
    "feeds",
    "sandbox",
    "icons",
  ],
  [
    "notes & <drafts>",
    "日本語のメモ",
    "old site (2019)",
    "a-project-with-a-very-long-name-that-goes-on",
  ],
].flat();

const LINKS = {
  "Staging": { url: "https://staging.example.com", group: "Shop" },
  "Error reports": { url: "https://errors.example.com", group: "Shop" },
  "Sprint board": { url: "https://board.example.com", group: "Team" },
  "Pull requests": { url: "https://git.example.com/pulls", group: "Team" },
};

const TESTS = {
  name: "tests",
  each: "project",
  command: "cat .git/demo-result && ! grep -q failed .git/demo-result",
  interval: 600,
  indicator: { label: "tests" },
};

const PROCFILE = `web: node ${join(FIXTURES, "processes", "server.mjs")}\nworker: sleep 3600\n`;

function setClock(home: Home, minutesAgo: number): void {
  const date = new Date(Date.now() - minutesAgo * MINUTE_MS).toISOString();
  home.env.GIT_AUTHOR_DATE = home.env.GIT_COMMITTER_DATE = date;
}

function edit(home: Home, folder: string, files: string[], minutesAgo: number): void {
  const time = new Date(Date.now() - minutesAgo * MINUTE_MS);
  for (const file of files) Deno.utimeSync(home.write(`${folder}/${file}`, "edit\n"), time, time);
}

async function makeCheckout(home: Home, name: string, subject: string, minutesAgo: number) {
  const folder = `src/${name}`;
  home.write(`${folder}/README.md`, "");
  await home.git(folder, "init", "-q", "-b", "main");
  const earlier = minutesAgo < 14 * DAY_MINUTES ? 6 + name.length : 1;
  for (let count = earlier; count > 0; count--) {
    setClock(home, minutesAgo + count * count * 70);
    await commit(home, folder, EARLIER[count % EARLIER.length]);
  }
  setClock(home, minutesAgo);
  await commit(home, folder, subject);
  await addUpstream(home, folder, `git@git.example.com:${name}.git`);
}

async function startWork(home: Home): Promise<void> {
  setClock(home, 35);
  await home.git("src/shop/web", "worktree", "add", "-qb", "new-checkout", "../web-checkout");
  home.write("src/shop/web-checkout/Procfile", PROCFILE);
  await commit(home, "src/shop/web-checkout", "Ask for the address before the card");
  edit(home, "src/shop/web", ["README.md", "src/basket.ts", "src/basket.test.ts"], 2);
  setClock(home, 14);
  await home.git("src/shop/api", "checkout", "-qb", "fix/refunds");
  home.write("src/shop/api/env.schema.json", '{"DATABASE_URL": {"required": true}, "PORT": {}}');
  await commit(home, "src/shop/api", "Check the environment at start");
  await commit(home, "src/shop/api", "Log why a refund was declined");
  edit(home, "src/shop/api", ["src/refunds.ts"], 9);
  setClock(home, 70);
  await home.git("src/billing", "checkout", "-qb", "credit-notes", "HEAD~");
  await commit(home, "src/billing", "Issue credit notes");
  await home.git("src/billing", "rebase", "main").catch(() => {});
  edit(home, "src/billing", ["README.md"], 70);
  edit(home, "src/infra", ["README.md"], 300);
  await home.git("src/infra", "stash", "-q");
  home.write("src/new-idea/plan.md", "");
  await home.git("src/new-idea", "init", "-q", "-b", "main");
  edit(home, "src/new-idea", ["plan.md"], 20_000);
}

/** For a home whose service is running. The dev servers run until the result is disposed of. */
export async function addDemoProjects(home: Home): Promise<AsyncDisposable> {
  home.env.GIT_AUTHOR_NAME = "dev";
  for (const [index, [name, subject]] of Object.entries(ACTIVE).entries()) {
    await makeCheckout(home, name, subject, 90 * 2 ** index);
  }
  for (const [index, name] of OLDER.entries()) {
    await makeCheckout(home, name, "Update the dependencies", 9000 * (index + 1));
  }
  await startWork(home);
  const results = {
    "shop/web": "214 passed",
    "shop/api": "2 failed, 388 passed",
    infra: "31 passed",
  };
  for (const [name, result] of Object.entries(results)) {
    home.write(`src/${name}/.git/demo-result`, `${result}\n`);
    await home.output(["projects", "watch", `src/${name}`]);
  }
  const runtime = await home.runtime();
  editJsonFile(runtime, writableConfigFile(runtime), () => [
    [["links"], LINKS],
    [["collectors", -1], TESTS],
  ]);
  await home.output(["up"], { cwd: "src/shop/web-checkout" });
  const servers = new AsyncDisposableStack();
  for (const [name, port] of [["web", 5173], ["api", 3000]] as const) {
    // The usual port may be taken on this machine.
    const isFree = (await home.json(["ports", `${port}`])).length === 0;
    servers.use(await startServer(home, `src/shop/${name}`, [], isFree ? port : 0));
  }
  return servers;
}
