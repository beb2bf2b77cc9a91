import assert from "node:assert/strict";
import { fullPromptText } from "../../../core/prompt/full.ts";

const BARE = {
  indicators: "",
  ticket: "",
  host: "",
  home: "/home/dev",
  folder: "/home/dev/src/shop",
  checkout: null,
  jobs: 0,
  duration: 1,
  status: 0,
};

Deno.test("the full prompt shows what there is to say, in order", () => {
  assert.equal(fullPromptText(BARE, null), "~/src/shop\n> ");
  const checkout = {
    branch: "cart\x1b",
    operation: null,
    counts: [2, 1, 1, 2, 3, 1, 1],
    isCurrent: true,
    prepared: [["36", ":300"], ["36", ":3000"]],
  };
  assert.equal(
    fullPromptText({ ...BARE, indicators: "✅💾", checkout, duration: 12, status: 73 }, null),
    "✅💾 ~/src/shop 🌿cart\ufffd ⇡2 ⇣1 +1 !2 ?3 ~1 *1 :300 :3000 12s ✘73\n> ",
  );
  const timeOf = (duration) => fullPromptText({ ...BARE, duration }, null).split(/\s/)[1];
  assert.deepEqual([59, 60, 3599, 3725].map(timeOf), ["59s", "1m0s", "59m59s", "1h2m"]);
});
