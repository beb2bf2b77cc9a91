import assert from "node:assert/strict";
import * as fc from "fast-check";
import { forTerminal } from "../../runtime/text/printable.ts";

Deno.test("a terminal gets lines, tabs and colours, and no other code", () => {
  const shown = {
    "a\tb\r\nc\n": "a\tb\nc\n",
    "\x1b[1;31mred\x1b[0m": "\x1b[1;31mred\x1b[0m",
    "\x1b[8mhidden": "\x1b[8mhidden\x1b[0m",
    "a\x1b]52;c;aGk=\x07b\x1b]0;title\x1b\\c": "abc",
    "a\x1b[2J\x1b[H\x1b[?1049h\x1b[>4;2mb": "ab",
    "failed\rpassed": "failed\npassed",
    "\x1b]0;cut short": "\ufffd]0;cut short",
    "\x9b2J\x08\x1bc": "\ufffd2J\ufffd\ufffdc",
  };
  for (const [text, expected] of Object.entries(shown)) assert.equal(forTerminal(text), expected);
});

Deno.test("no code is put together from the pieces around a dropped one", () => {
  const unit = fc.constantFrom(..."\x1b\x1b[[]\\\x07\x9b\r;2Jm");
  fc.assert(fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
    // deno-lint-ignore no-control-regex
    assert.doesNotMatch(forTerminal(text).replace(/\x1b\[[\d;]*m|\n/g, ""), /\p{Cc}/u);
  }));
});
