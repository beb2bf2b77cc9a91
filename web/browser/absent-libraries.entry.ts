// Old pages load /marked.min.js and /tiff.min.js, where the Perl program served empty shells. These
// keep such pages from failing: Markdown stays as it was written, and no TIFF is drawn.
const shells = { marked: { parse: (text: string) => text }, Tiff: class {} };

for (const [name, shell] of Object.entries(shells)) {
  if (!(name in globalThis)) Object.assign(globalThis, { [name]: shell });
}
