import { Home } from "../../../tests/support/home.ts";
import type { Figure } from "../figures.ts";
import { throughputFigures } from "../load.ts";

const PAGE = [
  "LANG: ts",
  "HTML: <p>[% total %]</p>",
  "CODE1: const total: number = Number(params.n) * 2; print(html`<i>${total}</i>`); return { total };",
].join("\n---\n");

export default async function codeSuite(): Promise<Figure[]> {
  await using home = new Home();
  home.write("DD/dashboards/sum", PAGE);
  home.write("DD/dashboards/ajax/sum.ts", "print({ total: Number(params.n) * 2 });");
  const url = await home.serve();
  return await throughputFigures([
    {
      work: "A page with a TypeScript block",
      url: `${url}/app/sum?n=21`,
      expected: "<p>42</p>",
    },
    { work: "A TypeScript handler", url: `${url}/ajax/sum?n=21`, expected: '{"total":42}' },
  ]);
}
