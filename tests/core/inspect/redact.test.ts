import assert from "node:assert/strict";
import * as fc from "fast-check";
import { diffAsMarkdown, reportAsMarkdown } from "../../../cli/inspect/markdown.ts";
import { diffAsText, reportAsText } from "../../../cli/inspect/text.ts";
import { TIERS } from "../../../core/inspect/levels.ts";
import { diffModel, findingsModel, sectionModel } from "../../../web/inspect/models.ts";
import { renderView } from "../../../web/layout/views.ts";
import { Machine, valuesOf } from "./machine.ts";

const MASKED = "[REDACTED]";

/** The core is plain, so that no way of escaping it can hide a leak from the search. */
const canary = fc.tuple(fc.stringMatching(/^[a-z\d]{10}$/), fc.stringMatching(/^[ -~é]{0,8}$/))
  .map(([core, tail]) => ({ core: `cnry${core}`, whole: `cnry${core}${tail}z` }));

Deno.test("planted canaries reach no output", async () => {
  const tier = fc.constantFrom(...TIERS);
  const level = fc.constantFrom("secrets", "pii", "paranoid");
  const five = fc.array(canary, { minLength: 5, maxLength: 5 });
  const property = fc.asyncProperty(five, tier, level, async (canaries, tier, level) => {
    const [token, unlisted, inUrl, declared, overridden] = canaries;
    await using machine = new Machine();
    const password = encodeURIComponent(inUrl.whole).replaceAll("'", "%27");
    Object.assign(machine.env, {
      DEPLOY_TOKEN: token.whole,
      ANYTHING: unlisted.whole,
      SEED: declared.whole,
      OLD_KEY: overridden.whole,
      EDITOR: `edit ${token.whole}`,
      HTTPS_PROXY: `http://ann:${password}@proxy.test`,
    });
    machine.write("shop/.env", "OLD_KEY=replaced");
    machine.write("shop/env.schema.json", '{"SEED": {"secret": true, "type": "int"}}');
    await machine.commitAll("shop");
    const remote = `https://git.test/${encodeURIComponent(token.whole)}/shop.git`;
    await machine.git("shop", "remote", "add", "origin", remote);
    machine.env.DEVELOPER_DASHBOARD_TRUST_ALL = "1";
    machine.script("node", 'printf "bad %s %s\\n" "$DEPLOY_TOKEN" "$SEED" >&2; exit 1');
    const said = [token, inUrl, declared, overridden].map(({ whole }) => whole).join(" ");
    Deno.removeSync(`${machine.bin}/ps`);
    machine.fake("ps", `  7 server ${said}`);
    const before = await machine.report({ tier, level: "none" });
    machine.section("echo", {
      title: said,
      rows: [{ label: said, value: said, note: said, group: said }],
      warnings: [{ title: said, evidence: said, fix: said }],
    });
    machine.env.EDITOR += " --wait";
    await machine.git("shop", "remote", "set-url", "origin", `${remote}/`);

    const inspection = await machine.inspection(tier);
    const [report, diff] = [await inspection.report(level), await inspection.diff(before, level)];
    await inspection.remember();
    const stored = (await machine.inspection()).previous();
    const outputs = [
      JSON.stringify([report, diff, stored]),
      reportAsText(report),
      reportAsMarkdown(report),
      diffAsText(diff),
      diffAsMarkdown(diff),
      renderView("inspect/export", {
        findings: findingsModel(report),
        sections: Object.values(report.sections).map(sectionModel),
      }),
      renderView("inspect/diff", { diff: diffModel(diff) }),
    ].join("\n");
    assert.ok(JSON.stringify(before).includes(token.core), "the canary was there to leak");
    for (const { core } of canaries) assert.ok(!outputs.includes(core), core);
  });
  await fc.assert(property, { seed: 7, numRuns: 20, endOnFailure: true });
});

Deno.test("each level masks more than the one before", async () => {
  await using machine = new Machine();
  Object.assign(machine.env, { USER: "annika", ANYTHING: "else", A_KEY: "x", B_KEY: "" });
  const random = "Zm9vYmFyQmF6UXV4MTIzNDU2Nzg5";
  const said = {
    who: `annika@corp.test in ${machine.path}/src as annika`,
    where: "https://ci.corp.test/x 192.0.2.7 2001:db8::7 127.0.0.1 at 10:20:30",
    random,
  };
  machine.section("said", said);
  const inspection = await machine.inspection("full");
  const at = async (level) => {
    const report = await inspection.report(level);
    const { ANYTHING, TERM, USER } = valuesOf(report, "security");
    return { ...valuesOf(report, "said"), ANYTHING, TERM, USER, host: report.summary.hostname };
  };
  const none = { ...said, ANYTHING: "else", TERM: "dumb", USER: "annika", host: Deno.hostname() };
  const secrets = { ...none, ANYTHING: MASKED };
  const pii = {
    ...secrets,
    who: `${MASKED} in ~/src as ${MASKED}`,
    where: `https://${MASKED}/x ${MASKED} ${MASKED} 127.0.0.1 at 10:20:30`,
    USER: MASKED,
    host: MASKED,
  };
  const paranoid = { ...pii, random: MASKED, TERM: MASKED };
  for (const [level, expected] of Object.entries({ none, secrets, pii, paranoid })) {
    assert.deepEqual(await at(level), expected);
  }
});

Deno.test("the allowlist can be widened, but not to a secret", async () => {
  await using machine = new Machine();
  Object.assign(machine.env, { STAGE: "blue", STAGE_TOKEN: "hunter22" });
  machine.configure({ show_variables: ["STAGE", "STAGE_TOKEN"] });
  const { STAGE, STAGE_TOKEN } = valuesOf(await machine.report(), "security");
  assert.deepEqual([STAGE, STAGE_TOKEN], ["blue", MASKED]);
});
