import { usesLanguage } from "../facts/project.ts";
import type { Scan } from "../scan.ts";
import deno from "./deno.ts";
import type { Ecosystem } from "./ecosystem.ts";
import go from "./go.ts";
import java from "./java.ts";
import node from "./node.ts";
import perl from "./perl.ts";
import python from "./python.ts";
import rust from "./rust.ts";

export const ECOSYSTEMS: Ecosystem[] = [python, node, deno, go, rust, java, perl];

export function usedEcosystems(scan: Scan): Ecosystem[] {
  return ECOSYSTEMS.filter(({ language }) => usesLanguage(scan, language));
}
