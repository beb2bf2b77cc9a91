import aliases from "./aliases.ts";
import type { Card } from "./card.ts";
import indicators from "./indicators.ts";
import layers from "./layers.ts";
import pages from "./pages.ts";
import skills from "./skills.ts";
import warnings from "./warnings.ts";

/** In the order in which they stand in their columns. */
export const CARDS: Card[] = [pages, warnings, indicators, skills, aliases, layers];
