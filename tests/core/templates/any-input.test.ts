import assert from "node:assert/strict";
import * as fc from "fast-check";
import { TemplateError } from "../../../core/templates/render.ts";
import { join } from "../../../runtime/path.ts";
import { FIXTURES } from "../../support/home.ts";
import { render } from "./support.ts";

const WORDS = `[% %] [%- -%] [%# IF ELSIF ELSE UNLESS END FOREACH IN WHILE NEXT LAST BLOCK INCLUDE
  PROCESS WRAPPER MACRO FILTER TRY CATCH FINAL THROW SWITCH CASE SET DEFAULT META TAGS STOP RETURN
  CLEAR a list loop size html 0 1 -2 'x' "$a" "\${ ' " ( ) [ ] { } . .. , ; = => == + - / _ ? : ! |
  && $ \${ # \\ <% %>`.split(/\s+/);

const SAMPLES = Deno.readTextFileSync(join(FIXTURES, "templates/cases.txt")).split("\n");

/** What JavaScript says of a fault of ours, which would reach the user as a TemplateError too. */
const OUR_FAULT = /is not (a function|defined|iterable)|Cannot (read|convert)|Invalid \w+ length/;

const word = fc.constantFrom(...WORDS, "\n");
const soup = fc.array(word, { maxLength: 14 }).map((words) => `[% ${words.join(" ")} %]`);

/** A sound template with a part replaced, which gets much further than words at random. */
const damaged = fc.tuple(fc.constantFrom(...SAMPLES), fc.nat(), fc.nat(2), fc.option(word))
  .map(([sample, place, removed, added]) => {
    const parts = sample.split(/\b| /);
    return parts.toSpliced(place % parts.length, removed, added ?? "").join(" ")
      .replaceAll(" . ", ".");
  });

Deno.test("any input gives output, or an error with a line", async () => {
  const outcomes = { output: 0, error: 0 };
  const sources = fc.oneof(
    soup,
    damaged,
    fc.string({ unit: "binary" }).map((text) => `[%${text}%]`),
  );
  const property = fc.asyncProperty(sources, async (source) => {
    try {
      const variables = { a: "text", title: "T", list: [1, 2], nums: [3, 1], user: { name: "N" } };
      assert.equal(typeof await render(source, variables), "string");
      outcomes.output++;
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      assert.ok(error.line >= 1 && error.line <= source.split("\n").length, error.message);
      assert.doesNotMatch(error.message, OUR_FAULT);
      outcomes.error++;
    }
  });
  await fc.assert(property, { seed: 11, numRuns: 6000 });
  assert.ok(outcomes.output > 300 && outcomes.error > 300, JSON.stringify(outcomes));
});
