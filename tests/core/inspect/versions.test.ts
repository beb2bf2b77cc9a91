// Sound set-ups that another ecosystem's rules would take for faults.
import assert from "node:assert/strict";
import {
  meetsPoetryConstraint,
  meetsSpecifier,
} from "../../../core/inspect/facts/python-versions.ts";
import { javaVersion, pinnedJava } from "../../../core/inspect/facts/versions.ts";
import { Inspection } from "../../../core/inspect/inspection.ts";
import { endOfLife } from "../../../core/inspect/topics/runtimes.ts";
import { exists } from "../../../runtime/files/read.ts";
import { Machine, warningOf } from "./machine.ts";

function assertBounds(meets, rows) {
  for (const [wanted, inside, outside] of rows) {
    assert.deepEqual([meets(inside, wanted), meets(outside, wanted)], [true, false], wanted);
  }
}

Deno.test("Python versions follow PEP 440", () => {
  assertBounds(meetsSpecifier, [
    [">=3.9, !=3.10.*", "3.11.0", "3.10.4"],
    ["==2.1.0", "2.1.0+cpu", "2.1.0.post1"],
    [">=2.0", "2.1rc1", "2.0rc1"],
    [">=2024.1", "1!1.0", "2023.9"],
  ]);
  assert.ok(meetsSpecifier("1.0", "") && meetsSpecifier("unknown", ">=2"));
});

Deno.test("Poetry's constraints follow Poetry", () => {
  assertBounds(meetsPoetryConstraint, [
    ["~=3.9", "3.12.4", "4.0.0"],
    [">3.11,<4", "3.11.9", "3.11.0"],
    [">= 3.9 < 3.12", "3.11.9", "3.12.0"],
    ["^3.9", "3.13.1", "4.0.0"],
    ["^0.2.3", "0.2.9", "0.3.0"],
    ["~3.9", "3.9.18", "3.10.0"],
    ["~2.7 || 3.12.*", "3.12.1", "3.11.1"],
    ["3.11.2", "3.11.2", "3.11.3"],
  ]);
  assert.ok(meetsPoetryConstraint("3.12.0", "*"));
});

Deno.test("a vendor's numbers are not taken for Java's", () => {
  const pins = {
    "zulu-17.46.19": "17",
    "graalvm-22.3.1+java17": "17",
    "22.3.r17-grl": "17",
    "graalvm64-22.3.1": undefined,
    "graalvm-community-21.0.2": "21.0.2",
    "semeru-openj9-17.0.9+9_openj9-0.41.0": "17.0.9",
    "corretto-8.402.08.1": "8.0.402",
    "liberica-8u402+7": "8.0.402",
    "openjdk64-1.8.0.402": "8.0.402",
    "1.8": "8",
    "system": undefined,
  };
  for (const [pin, version] of Object.entries(pins)) assert.equal(pinnedJava(pin), version, pin);
  assert.equal(javaVersion("1.8.0_402"), "8.0.402");
});

Deno.test("releases that ended in 2026 are known", () => {
  const versions = [["Go", "1.25.3"], ["Java", "26.0.1"], ["Deno", "2.8.4"], ["Deno", "2.9.0"]];
  const ends = versions.map(([name, version]) => endOfLife(name, version, new Date("2026-12-01")));
  assert.deepEqual(ends, ["2026-08", "2026-09", "2026-06", null]);
});

Deno.test("an older Go meets go.mod unless it may not switch", async () => {
  await using machine = new Machine();
  const warning = async () =>
    warningOf(await machine.report({ names: ["project"] }), "version-constraint");
  machine.write("shop/go.mod", "module a\n\ngo 1.26.0\n");
  machine.fake("go", "go version go1.25.3 linux/amd64");
  assert.equal(await warning(), undefined);
  machine.write(".config/go/env", "GOTOOLCHAIN=local\n");
  assert.match((await warning()).evidence[0], /wants Go >=1.26.0/);
  machine.env.GOTOOLCHAIN = "go1.26.1";
  assert.equal(await warning(), undefined);
});

Deno.test("on macOS, Apple's folders are no fault and its stubs no toolchain", async () => {
  await using machine = new Machine();
  const { systemRoot } = machine;
  for (const name of ["gcc", "make"]) Deno.removeSync(`${machine.bin}/${name}`);
  for (const name of ["cc", "gcc", "make", "python3"]) {
    machine.script(name, "touch ~/dialog; echo 15.0.0", `${systemRoot}/usr/bin`);
  }
  machine.env.PATH +=
    `:${systemRoot}/usr/bin:/var/run/com.apple.security.cryptexd/codex.system/bin`;
  const warnings = async () => {
    const runtime = { ...await machine.runtime("shop"), os: "darwin" };
    const inspection = new Inspection(runtime, { systemRoot, tier: "full" });
    return (await inspection.report("secrets", ["path", "runtimes"])).warnings.map(({ id }) => id);
  };
  assert.deepEqual([await warnings(), exists(machine.at("dialog"))], [["no-compiler"], false]);
  machine.write(`${systemRoot}/Library/Developer/CommandLineTools/usr/bin/cc`, "");
  assert.deepEqual([await warnings(), exists(machine.at("dialog"))], [[], true]);
});
