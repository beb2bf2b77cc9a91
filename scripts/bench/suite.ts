import { listFolder } from "../../runtime/files/read.ts";
import { basename, fromFileUrl } from "../../runtime/path.ts";
import type { Figure } from "./figures.ts";

/** What a file in `suites/` exports. */
export interface Suite {
  default(): Promise<Figure[]>;
  /** The part of its work that the Perl program can do too, timed on this executable. */
  onPeer?(executable: string): Promise<Figure[]>;
}

const SUITES = new URL("suites/", import.meta.url);

export const SUITE_NAMES = listFolder(fromFileUrl(SUITES)).map((file) => basename(file, ".ts"));

export function loadSuite(name: string): Promise<Suite> {
  return import(new URL(`${name}.ts`, SUITES).href);
}
