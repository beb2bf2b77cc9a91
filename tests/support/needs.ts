import { findProgram } from "../../runtime/programs/find.ts";

/** Skips a test loudly when something is missing, but fails it in CI, which installs everything. */
export function testUnlessMissing(
  missing: string[],
  name: string,
  test: Deno.TestDefinition["fn"],
) {
  if (missing.length === 0) return Deno.test(name, test);
  const reason = `not installed: ${missing.join(", ")}`;
  if (Deno.env.get("CI")) return Deno.test(name, () => Promise.reject(new Error(reason)));
  console.warn(`SKIPPED "${name}" (${reason})`);
  Deno.test.ignore(name, test);
}

/** A test that needs these programs on PATH. */
export function testWith(programs: string[], name: string, test: Deno.TestDefinition["fn"]) {
  const missing = programs.filter((program) => !findProgram(program, Deno.env.toObject()));
  testUnlessMissing(missing, name, test);
}
