// The two tiers. A test whose name ends in a `[tag]` runs in `deno task test:all`, and any other in
// `deno task test`, which needs only git and bash.
import { findProgram } from "../../runtime/programs/find.ts";

type TestBody = Deno.TestDefinition["fn"];

const ALWAYS_THERE = ["git", "bash"];

/** Skips a test loudly when something is missing, but fails it in CI, which installs everything. */
function register(missing: string[], name: string, test: TestBody) {
  if (missing.length === 0) return Deno.test(name, test);
  const reason = `not installed: ${missing.join(", ")}`;
  if (Deno.env.get("CI")) return Deno.test(name, () => Promise.reject(new Error(reason)));
  console.warn(`SKIPPED "${name}" (${reason})`);
  Deno.test.ignore(name, test);
}

/** A test that takes long, such as one of faults or load. */
export function slowTest(name: string, test: TestBody) {
  Deno.test(`${name} [slow]`, test);
}

/** A test that needs a browser, a database or the like. `missing` names what is not there. */
export function testUnlessMissing(missing: string[], name: string, test: TestBody) {
  register(missing, `${name} [slow]`, test);
}

/** A test that needs these programs on PATH. */
export function testWith(programs: string[], name: string, test: TestBody) {
  const missing = programs.filter((program) => !findProgram(program, Deno.env.toObject()));
  const extra = programs.filter((program) => !ALWAYS_THERE.includes(program));
  register(missing, extra.length > 0 ? `${name} [${extra.join(", ")}]` : name, test);
}
