// Each shell on a real terminal, typed at as a user would.
import assert from "node:assert/strict";
import { exists } from "../../../runtime/files/read.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { openTerminal } from "./terminal.ts";

const SHELLS = {
  bash: { start: "bash --norc", load: 'eval "$(dashboard shell bash --color)"', status: "$?" },
  zsh: { start: "zsh -f", load: 'eval "$(dashboard shell zsh --color)"', status: "$?" },
  dash: { start: "dash", load: 'eval "$(dashboard shell sh --color)"', status: "$?" },
  fish: { start: "fish -N", load: "dashboard shell fish --color | source", status: "$status" },
};
const ODD_NAME = "odd $(touch ran) %F{red}";

for (const [name, { start, load, status }] of Object.entries(SHELLS)) {
  testWith([name, "tmux", "git"], `${name} on a terminal`, async (t) => {
    await using home = new Home();
    // Run as root, fish resets USER, and with it the default place of state.
    home.env.DEVELOPER_DASHBOARD_STATE_ROOT = home.at("../state");
    home.write(`depot/${ODD_NAME}/file`, "");
    await home.commitAll("depot");
    await home.output(["path", "add", "store", "~/depot"]);
    await home.output(["indicator", "set", "build", "Build", "B", "ok"]);
    await using terminal = await openTerminal(home, `env -u TMUX ${start}`);
    const { shows, type, tmux } = terminal;

    await t.step("shows the prompt, loaded twice", async () => {
      await shows(/\S/);
      await type(`${load}; ${load}\r`);
      await shows(/\(\d{4}-[-\d :]+\) .*✅ ?B \[Home: .*\]\n>$/);
      assert.ok((await tmux("capture-pane", "-pe")).includes("\x1b[32m"));
    });

    await t.step("goes to a folder, and keeps the last status", async () => {
      await type("cdr store odd\r");
      await shows(/\[~\/depot\/odd \$\(touch ran\) %F\{red\}\] 🌿 ?main\n>$/);
      await type("cd; sh -c 'exit 7'\r");
      await shows(/exit 7'\n.*Home.*\n>$/);
      await type(`echo status ${status}; d2 path resolve store\r`);
      await shows(/status 7\n.*\/depot\n.*\n>$/);
    });

    if (name === "dash") return;

    await t.step("edits a long line in place", async () => {
      const long = "x".repeat(150);
      await type(`cho ${long}\x01e`);
      await shows(/\n> echo x+\n *x+$/);
      assert.equal((await tmux("display", "-p", "#{cursor_x}")).trim(), "3");
      await type("\r");
      await shows(/\nx{120}\nx{30}\n.*\n>$/);
    });

    await t.step("completes commands, flags, choices and folders", async () => {
      const completes = async (typed: string, line: RegExp) => {
        await type(`${typed}\t`);
        await shows(line);
        await type("\x05\x15");
        await shows(/\n>$/);
      };
      await completes("dashboard housek", /> dashboard housekeeper$/);
      await completes("d2 path resolve sto", /> d2 path resolve store$/);
      await completes("d2 ps1 --no-i", /> d2 ps1 --no-indicators$/);
      await completes("d2 ps1 --mode=ext", /> d2 ps1 --mode=extended$/);
      await completes("d2 file add a depo", /> d2 file add a depot\/$/);
      await type("cdr store od\t");
      await shows(/> cdr store odd.*red.*$/);
      await type("\r");
      await shows(/\[~\/depot\/odd .*main\n>$/);
      assert.ok(!exists(home.at("ran")) && !exists(home.at(`depot/${ODD_NAME}/ran`)));
    });

    await t.step("counts jobs", async () => {
      await type("sleep 600 &\r");
      await shows(/\(1 jobs\) 🌿 ?main\n>$/);
    });
  });
}
