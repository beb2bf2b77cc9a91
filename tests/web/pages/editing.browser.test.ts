import assert from "node:assert/strict";
import * as fc from "fast-check";
import { exists } from "../../../runtime/files/read.ts";
import { keptTexts, testInBothBrowsers } from "./two-browsers.ts";

const fileOf = (id) => `DD/dashboards/${id}.md`;

const PIXEL =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

function giveImage(kind, base64) {
  const data = new DataTransfer();
  const bytes = Uint8Array.from(atob(base64), (it) => it.charCodeAt(0));
  data.items.add(new File([bytes], `By ${kind}.png`, { type: "image/png" }));
  const event = new MouseEvent(kind, {
    bubbles: true,
    cancelable: true,
    clientX: 600,
    clientY: 400,
  });
  Object.assign(event, { clipboardData: data, dataTransfer: data });
  document.querySelector(".cm-content")!.dispatchEvent(event);
}

const ACTIONS = "type type retype play back back forward reload rename restore switch".split(" ");

/** Two tabs on one page. Whatever the editor has called saved must be on disk at the end. */
async function wander({ home, openTab }, seed) {
  let id = `walk${seed}`;
  home.write(fileOf(id), "# start\n");
  const tabs = [await openTab(`/app/${id}/edit`), await openTab(`/app/${id}/edit`)];
  const ids = [id];
  const saved = ["# start"];
  const actions = await fc.sample(fc.constantFrom(...ACTIONS), {
    seed,
    numRuns: 24,
    unbiased: true,
  });
  for (const [step, action] of actions.entries()) {
    const [tab] = tabs;
    const story = `seed ${seed}: ${actions.slice(0, step + 1).join(" ")}`;
    const isEditing = async () => (await tab.path()).endsWith("/edit");
    const before = home.read(fileOf(id));
    if (action === "switch") tabs.reverse();
    else if (action === "reload") await tab.run("location.reload()");
    else if (action === "back" || action === "forward") {
      // The first entry is the blank tab.
      const question = action === "back" ? "currentEntry.index > 0" : "canGoForward";
      if (await tab.page.evaluate(`navigation.${question}`)) await tab.run(`history.${action}()`);
    } else if (action === "restore") {
      if ((await keptTexts(home, id)).length > 1) await tab.restore(id);
      continue;
    } else if (action === "rename" || action === "play") {
      await tab.open(`/app/${id}/edit`);
      if (action === "play") await tab.play();
      else await tab.rename(ids[ids.push(id = `walk${seed}-${step}`) - 1]);
    } else {
      if (!await isEditing() || !(await tab.text()).startsWith("#")) {
        await tab.open(`/app/${id}/edit`);
      }
      const replacing = action === "retype";
      await tab.type(replacing ? `# w${step}` : `w${step} `, { replacing });
      const shown = (await tab.text()).trim();
      if (await tab.clickOutside() === "Saved") {
        assert.equal(home.read(fileOf(id)).trim(), shown, story);
        saved.push(shown);
        continue;
      }
      await tab.shows("Not saved: ");
      await tab.run("location.reload()");
    }
    if (await isEditing()) await tab.clickOutside();
    assert.equal(home.read(fileOf(id)), before, story);
  }
  assert.deepEqual(ids.filter((each) => exists(home.at(fileOf(each)))), [id]);
  assert.ok(saved.length > 3, `seed ${seed} saves too little`);
  const kept = await keptTexts(home, id);
  assert.deepEqual(saved.filter((text) => !kept.some((each) => each.includes(text))), []);
}

testInBothBrowsers("the editor loses no text", {
  async "Back and a click outside change nothing"({ home, openTab }) {
    home.write(fileOf("back"), "# zero\n");
    const tab = await openTab("/app/back");
    for (const text of ["# one", "# two"]) {
      await tab.open("/app/back/edit");
      await tab.type(text, { replacing: true });
      await tab.play();
    }
    const goBack = async (steps, expected) => {
      for (let step = 0; step < steps; step++) await tab.run("history.back()");
      await tab.shows(expected);
      await tab.click(".cm-content");
      await tab.clickOutside();
      assert.equal(home.read(fileOf("back")), `${expected}\n`);
    };
    await goBack(3, "# two");
    await tab.restore("back", 1);
    await goBack(2, "# zero");
    await tab.play();
    const other = await openTab("/app/back/edit");
    await other.type("# other", { replacing: true });
    await other.clickOutside();
    await goBack(1, "# other");
  },

  async "15 paragraphs outlast one word, and the saves after it"({ home, openTab }) {
    home.write(fileOf("long"), "# Long\n");
    const tab = await openTab("/app/long/edit");
    for (let count = 1; count <= 15; count++) {
      await tab.type(`\nP${count}\n`);
      await tab.clickOutside();
    }
    const whole = home.read(fileOf("long"));
    assert.equal(whole.match(/^P\d+$/gm)!.length, 15);
    await tab.type("word", { replacing: true });
    await tab.clickOutside();
    assert.deepEqual(await keptTexts(home, "long"), ["word\n", whole, "# Long\n"]);
  },

  async "a save warns of a rename or a change in another tab"({ home, openTab }) {
    home.write(fileOf("here"), "# Here\n");
    const [first, second] = [await openTab("/app/here/edit"), await openTab("/app/here/edit")];
    await first.rename("there");
    await second.type("late", { replacing: true });
    assert.equal(await second.clickOutside(), "Not saved");
    await second.shows("is now at /app/there");
    assert.equal(exists(home.at(fileOf("here"))), false);

    home.write(fileOf("there"), "# Elsewhere\n");
    await first.type("mine");
    await first.clickOutside();
    await first.shows("changed on disk since you opened it");
    await first.click("[name=editor_overwrite]");
    await first.shows("Saved");
    assert.deepEqual(await keptTexts(home, "there"), ["# Here\nmine\n", "# Elsewhere\n"]);
  },

  async "a rename keeps the text of a deleted page of that id"({ home, openTab }) {
    home.write(fileOf("old"), "# Gone\n");
    home.write(fileOf("busy"), "# Busy\n");
    const tab = await openTab("/app/old/edit");
    await tab.leave(() => tab.click("[form=delete]"));
    await tab.page.evaluate(async () => {
      for (let count = 10; count < 32; count++) {
        const body = new URLSearchParams({ instruction: `# Busy ${count}` });
        await fetch("/app/busy/edit", { method: "POST", body });
      }
    });
    await tab.open("/app/busy/edit");
    await tab.rename("old");
    assert.equal((await keptTexts(home, "old")).length, 22);
    await tab.restore("old", 1);
    assert.equal(home.read(fileOf("old")), "# Gone\n");
  },

  async "deleted pages are listed, with Restore"({ home, openTab }) {
    home.write(fileOf("team/lost"), "# Lost\n");
    const tab = await openTab("/app/team/lost/edit");
    await tab.leave(() => tab.click("[form=delete]"));
    await tab.open("/system/overview");
    await tab.leave(() => tab.click("a[href='/system/pages/deleted']"));
    await tab.leave(() => tab.click("button[value='team/lost']"));
    assert.equal(await tab.text(), "# Lost\n");
    await tab.open("/system/pages/deleted");
    assert.equal(await tab.page.$("button[value='team/lost']"), null);
  },

  async "a page and its copy each get their own handler"({ home, openTab }) {
    const page = (answer) =>
      `LANG: ts\n---\nBOOKMARK: sum\n---\nHTML: <p id="a"></p><p id="b"></p><script>
       fetch_value("[% url %]", "#a", {}, (it) => "bound " + it);
       fetch_value("/ajax/sum", "#b", {}, (it) => "named " + it);</script>
       ---\nCODE1: return { url: Ajax({ file: "sum", code: () => print(${answer}) }) };`;
    home.write("DD/dashboards/sum", page(3));
    home.write("DD/dashboards/copy", page(3));
    const first = await openTab("/app/sum");
    const copy = await openTab("/app/copy/edit");
    await copy.type(' Ajax({ file: "unused" });');
    assert.equal(await copy.clickOutside(), "Saved");
    assert.equal(home.read("DD/dashboards/sum"), page(3));
    home.write("DD/dashboards/copy", page(7));
    await copy.open("/app/copy");
    await Promise.all([copy.shows("bound 7"), copy.shows("named 7")]);
    assert.equal(await first.page.evaluate("fetch_value('/ajax/sum')"), "3");
    await first.run("location.reload()");
    await Promise.all([first.shows("bound 3"), first.shows("named 3")]);
    assert.equal(await copy.page.evaluate("fetch_value('/ajax/sum')"), "7");
  },

  async "a double click acts once"({ home, openTab }) {
    const tab = await openTab("/system/pages/new?title=Twice");
    await tab.leave(() => tab.click(".new-page .primary", 2));
    await tab.type("# Twice", { replacing: true });
    await tab.click("[value=edit]", 2);
    await tab.shows("Saved");
    await tab.rename("once", 2);
    assert.equal(await tab.path(), "/app/once/edit");
    await tab.leave(() => tab.click("[form=delete]", 2));
    await tab.shows("This page is deleted");
    await tab.restore("once", "", 2);
    assert.equal(await tab.text(), "# Twice\n");

    const code = `if (request) Deno.writeTextFileSync("sent", "x", { append: true });`;
    const form = '<form method="post"><button>Send</button></form>';
    home.write("DD/dashboards/send", `LANG: ts\n---\nHTML: ${form}\n---\nCODE1: ${code}`);
    await tab.open("/app/send");
    await tab.leave(() => tab.page.click("form button", { count: 2, delay: 30 }));
    assert.equal(home.read("sent"), "x");
  },

  async "a button shows that it waits"({ home, openTab }) {
    home.write(fileOf("slow"), "# Slow\n");
    const tab = await openTab("/app/slow/edit");
    await tab.page.evaluate(`{
      const plain = fetch, gate = globalThis.gate = Promise.withResolvers();
      globalThis.fetch = (...request) => gate.promise.then(() => plain(...request));
    }`);
    const cursor = "getComputedStyle(document.querySelector('[value=edit]')).cursor";
    await tab.click("[value=edit]");
    await tab.until("it waits", `${cursor} === "progress"`);
    await tab.page.evaluate("gate.resolve()");
    await tab.until("it is done", `${cursor} === "pointer"`);
  },

  async "a pasted or dropped image is shown, also after a rename"({ home, openTab }) {
    home.write(fileOf("trip/day"), "# Day\n\n");
    const tab = await openTab("/app/trip/day/edit");
    await tab.type("");
    for (const kind of ["paste", "drop"]) {
      await tab.page.evaluate(giveImage, kind, PIXEL);
      await tab.shows(`![By ${kind}](images/by-${kind}-`);
    }
    await tab.rename("day");
    await tab.play();
    const widths = await tab.page.$$eval("main img", (all) => all.map((it) => it.naturalWidth));
    assert.deepEqual(widths, [1, 1]);
  },

  async "the preview gives mistakes their lines"({ home, openTab }) {
    home.write(
      "DD/dashboards/wrong",
      `LANG: ts\n---\nHTML: [% dashboard.link %]
       <script>fetch("/ajax/tide"); fetch("/ajax/tid");</script>
       <script>fetch_valeu("x");</script>
       ---\nCODE1: Ajax({ file: "tide", code: () => {
         const depth: number = 0;
         throw new Error("low water");
       } });`,
    );
    const tab = await openTab("/app/wrong/edit");
    await tab.click(".editor-preview-toggle");
    await Promise.all([tab.shows("failed: Error: low water"), tab.shows("is not defined")]);
    const rows = await tab.page.$$eval(
      ".editor-problems p",
      (all) => all.map((it) => it.textContent),
    );
    const expected = [/^Line 3.*dashboard\.links\?/, /^Line 4.*\/tide\?/, /^Line 5/, /^Line 9/];
    assert.equal(rows.length, expected.length, rows.join("\n"));
    rows.sort().forEach((row, at) => assert.match(row, expected[at]));
  },

  async "at 360 px no code lies under Copy, and no button is cut off"({ home, openTab }) {
    home.write(fileOf("narrow"), `# Narrow\n\n~~~sh\n${"make all && ".repeat(9)}make end\n~~~\n`);
    const tab = await openTab("/app/narrow");
    await tab.page.setViewport({ width: 360, height: 700 });
    const gap = await tab.page.$eval("dashboard-code", (block) => {
      const text = new Range();
      text.selectNodeContents(block.querySelector("code")!);
      const copy = block.shadowRoot!.querySelector("button")!;
      return copy.getBoundingClientRect().left - text.getBoundingClientRect().right;
    });
    assert.ok(gap >= -8, `${gap}`);
    for (
      const path of ["/app/narrow/edit", "/system/pages/history?id=narrow", "/system/pages/new"]
    ) {
      await tab.open(path);
      assert.equal(await tab.page.evaluate("document.documentElement.scrollWidth <= 360"), true);
    }
  },

  async "a random walk through two tabs"(scene) {
    // Each of these takes every action, and types in both tabs.
    for (const seed of [36, 70]) await wander(scene, seed);
  },
});
