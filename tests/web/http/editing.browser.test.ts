import assert from "node:assert/strict";
import { rows, scripts, startMock } from "../../core/http/support.ts";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { eventually } from "../../support/wait.ts";
import { button, entry, field, openWorkspace, send } from "./support.ts";

const FILE = "DD/config/api-dashboard/Hats.json";
const CHECK = 'pm.test("Found", () => pm.response.to.have.status(200));';
const EXAMPLE = { name: "A hat", code: 200, body: "{}" };

async function openHats(scene, mock) {
  const request = (name, path, more) => ({ name, request: { url: `{{base}}${path}` }, ...more });
  const collection = {
    info: { name: "Hats" },
    variable: [...rows({ base: mock.url }), { key: "pin", value: "pin-4711", type: "secret" }],
    event: scripts({ prerequest: "// For all" }),
    item: [
      request("List", "/orders", { id: "1", event: scripts({ test: CHECK }), response: [EXAMPLE] }),
      request("Pay", "/pay?a={{pin}}&b={{code}}"),
      { name: "Slow", item: [request("First", "/"), request("Second", "/never")] },
    ],
  };
  const environment = { name: "Live", values: [{ key: "code", value: "x", type: "secret" }] };
  scene.home.write(FILE, JSON.stringify(collection));
  scene.home.write("DD/config/api-environments/Live.json", JSON.stringify(environment));
  await openWorkspace(scene);
}

const namesIn = ({ item }) => item.map((it) => it.item ? [it.name, namesIn(it)] : it.name);

browserTest("requests are copied, scripted and moved, and keep their secrets", async (scene, t) => {
  await using mock = startMock();
  const { page, home, problems } = scene;
  const answers = [];
  page.on("response", (response) => answers.push(response.text().catch(() => "")));
  await openHats(scene, mock);
  const dialog = page.getByRole("dialog");
  const stored = () => JSON.parse(home.read(FILE));
  async function submit(name) {
    await button(dialog, name).dblclick();
    await dialog.waitFor({ state: "hidden" });
  }
  async function shows(...names) {
    const titles = () =>
      page.locator(".tree .item").evaluateAll((all) => all.map((it) => it.title));
    await eventually(`the list is ${names}`, async () => String(await titles()) === String(names));
  }

  await t.step("Save as makes one whole copy, even on a double click", async () => {
    await entry(page, "List").click();
    await button(page, "Save as").dblclick();
    await field(dialog, "Name").fill("Copy");
    await submit("Save");
    const { item: [{ id: _id, ...original }, , , ...copies] } = stored();
    assert.deepEqual(copies, [
      { ...original, name: "Copy", request: { ...original.request, method: "GET" } },
    ]);
  });

  await t.step("a script is read, tried before it is saved, and saved", async () => {
    await button(page, "Scripts").click();
    assert.equal(await field(page, "Test script").inputValue(), CHECK);
    await field(page, "Test script").fill(`${CHECK}\npm.test("Mine", () => {});`);
    await button(page, "Send").dblclick();
    await button(page, "2 of 2 tests passed").waitFor();
    assert.equal(mock.seen.length, 1);
    await button(page, "Save").dblclick();
    await page.getByText("Saved", { exact: true }).waitFor();
    assert.deepEqual(stored().item[3].event[0].script.exec, [CHECK, 'pm.test("Mine", () => {});']);
    assert.deepEqual(await seriousAxeFindings(page), []);

    await button(page.getByRole("region", { name: "Request", exact: true }), "Hats").click();
    assert.equal(await field(dialog, "Pre-request script").inputValue(), "// For all");
    await field(dialog, "Pre-request script").fill("// Changed");
    await submit("Save");
    assert.deepEqual(stored().event[0].script.exec, ["// Changed"]);
  });

  await t.step("a script that was changed elsewhere is a conflict", async () => {
    const before = home.read(FILE);
    home.write(FILE, before.replace("Mine", "Theirs too"));
    await field(page, "Test script").fill("// Later");
    await button(page, "Save").click();
    await page.getByRole("alert").getByText("changed elsewhere").waitFor();
    assert.match(home.read(FILE), /Theirs too/);
    assert.match(problems.pop(), /status of 400/);
  });

  await t.step("a secret stays one under Tokens and in the collection", async () => {
    await entry(page, "Pay").click();
    await page.getByRole("combobox", { name: "Environment" }).selectOption("Live");
    await page.locator(".tokens [type=password]").nth(1).fill("code-0815");
    await button(page, "Store in collection").dblclick();
    await eventually("it is stored", () => stored().variable.length === 3);
    await page.getByRole("combobox", { name: "Environment" }).selectOption("");
    await button(page, "Reset").click();
    assert.equal(await page.locator(".tokens [type=password]").count(), 2);
    assert.equal(await field(page, "URL").inputValue(), `${mock.url}/pay?a={{pin}}&b={{code}}`);
    await send(page);
    assert.equal(mock.seen.at(-1).path, "/pay?a=pin-4711&b=code-0815");

    await button(page, "Edit collection").click();
    await field(dialog, "Name of the token").last().fill("renamed");
    await submit("Save");
    assert.deepEqual(stored().variable.slice(1), [
      { key: "pin", value: "pin-4711", type: "secret" },
      { key: "renamed", value: "code-0815", type: "secret" },
    ]);
    const shown = [...await Promise.all(answers), await home.output(["http", "export", "Hats"])];
    assert.doesNotMatch(shown.join(), /pin-4711|code-0815/);
  });

  await t.step("the keyboard reorders, and a dialog moves", async () => {
    await entry(page, "List").press("Alt+ArrowDown");
    await shows("Pay", "List", "Slow", "Slow/First", "Slow/Second", "Copy");
    await page.locator(".item[title=List]:focus").press("Alt+ArrowDown");
    await shows("Pay", "Slow", "Slow/First", "Slow/Second", "List", "Copy");
    await button(page, "Move Pay").press("Enter");
    await dialog.getByRole("combobox", { name: "Folder" }).selectOption("Slow");
    await dialog.getByRole("combobox", { name: "Position" }).selectOption("Before Second");
    await submit("Move");
    assert.deepEqual(namesIn(stored()), [["Slow", ["First", "Pay", "Second"]], "List", "Copy"]);
    await page.locator('.item[title="Slow/Pay"][aria-current=true]').waitFor();
  });

  await t.step("the mouse drags into a folder, and beside a request", async () => {
    await entry(page, "Copy").dragTo(entry(page, "Slow"));
    const inside = ["Slow/First", "Slow/Pay", "Slow/Second", "Slow/Copy"];
    await shows("Slow", ...inside, "List");
    const { height } = await entry(page, "List").boundingBox();
    await entry(page, "Slow").dragTo(entry(page, "Slow/Pay"));
    await entry(page, "Slow").dragTo(entry(page, "List"), {
      targetPosition: { x: 40, y: height - 3 },
    });
    await shows("List", "Slow", ...inside);
  });

  await t.step("a double click deletes once", async () => {
    await entry(page, "List").hover();
    await button(page, "Delete List").dblclick();
    await submit("Delete");
    assert.deepEqual(namesIn(stored()), [["Slow", ["First", "Pay", "Second", "Copy"]]]);
  });
  assert.deepEqual(problems, []);
});

browserTest("answers show as they come, and in view", async (scene, t) => {
  await using mock = startMock();
  const { page, problems } = scene;
  await openHats(scene, mock);
  const dialog = page.getByRole("dialog");
  const response = page.getByRole("region", { name: "Response" });
  const body = field(page, "Response body");

  await t.step("a folder's run shows a result while the next is under way", async () => {
    await entry(page, "Slow").hover();
    await button(page, "Run Slow").click();
    await button(dialog, "Start").dblclick();
    await dialog.getByText("1 request, none failed").waitFor();
    await eventually("both are sent", () => mock.seen.length === 2);
    mock.seen[1].end();
    await dialog.getByText("2 requests, none failed").waitFor();
    await button(dialog, "Close").click();
  });

  await t.step("events show as they arrive, and stay after Cancel", async () => {
    await field(page, "URL").fill(`${mock.url}/events`);
    await button(page, "Send").click();
    await body.getByText("data: first").waitFor();
    mock.seen.at(-1).emit("data: second\n\n");
    await body.getByText("data: second").waitFor();
    await button(page, "Cancel").click();
    await response.getByText("You stopped the stream.").waitFor();
    assert.match(await body.innerText(), /first\s+data: second/);
    await eventually("the stream is closed", () => mock.seen.at(-1).hasLeft);
  });

  await t.step("a pasted command is read, and JSON keeps its order of keys", async () => {
    const command =
      `# Try it\ncurl ${mock.url}/echo -d @- <<'E'|jq\n{"b":1,"2":[],"1":1.0,"b":"é"}\nE`;
    await field(page, "URL").evaluate((input, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }, command);
    await send(page);
    await body.getByText("1.0").waitFor();
    const lines = await body.locator(".cm-line").allTextContents();
    assert.deepEqual(lines, ["{", '  "b": 1,', '  "2": [],', '  "1": 1.0,', '  "b": "é"', "}"]);
  });

  await t.step("a small window scrolls to the answer, and cuts nothing off", async () => {
    await page.setViewportSize({ width: 360, height: 560 });
    await button(page, "Scripts").click();
    await send(page, `${mock.url}/missing`);
    await eventually("the answer is in view", async () => {
      const { y, height } = await body.getByText("No such thing").boundingBox();
      return y > 0 && y + height < 560;
    });
    const overflow = (it) => it.scrollWidth - it.clientWidth;
    for (const part of [".work", ".request > .tabs", ".response > .tabs"]) {
      assert.equal(await page.locator(part).evaluate(overflow), 0, part);
    }
  });
  assert.deepEqual(problems, []);
});
