import { renderTemplate } from "../../../core/templates/render.ts";
import { fromRequest } from "../../../core/templates/request-value.ts";
import type { Figure } from "../figures.ts";
import { median } from "../timing.ts";

const BATCHES = 21;

const variables = {
  title: "Harbour",
  query: fromRequest("<tern>"),
  rows: Array.from({ length: 100 }, (_, id) => ({ id, name: `boat ${id}` })),
};

async function renderFigure(work: string, source: string, batchSize: number): Promise<Figure> {
  const samples: number[] = [];
  while (samples.length < BATCHES) {
    const start = performance.now();
    for (let run = 0; run < batchSize; run++) await renderTemplate(source, { variables });
    samples.push((performance.now() - start) * 1000 / batchSize);
  }
  return { work, result: `${median(samples).toFixed(1)} µs` };
}

export default async function templatesSuite(): Promise<Figure[]> {
  const small = "<h1>[% title %]</h1>[% IF query %]<p>[% query %]</p>[% END %]";
  const table = "[% FOREACH row IN rows %]<td>[% row.id %]<td>[% row.name | html %][% END %]";
  return [
    await renderFigure("A small template, warm", small, 2000),
    await renderFigure("A table of 100 rows, warm", table, 50),
  ];
}
