import aliases from "./aliases.ts";
import type { Card } from "./card.ts";
import indicators from "./indicators.ts";
import layers from "./layers.ts";
import links from "./links.ts";
import pages from "./pages.ts";
import ports from "./ports.ts";
import projects from "./projects.ts";
import skills from "./skills.ts";
import warnings from "./warnings.ts";

/** In the order in which they stand in their columns. */
export const CARDS: Card[] = [
  projects,
  ports,
  links,
  pages,
  indicators,
  warnings,
  skills,
  aliases,
  layers,
];
