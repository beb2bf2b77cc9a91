import { Selection } from "../selection.ts";
import type { Source } from "../source.ts";
import { YamlBuilder } from "./yaml-builder.ts";
import { YamlMistake, yamlParts } from "./yaml-parts.ts";

export default async function readYaml(source: Source, selection = Selection.ALL) {
  try {
    const builder = new YamlBuilder(source, yamlParts(source));
    const documents = [...builder.documents(selection)];
    builder.notes.report();
    return documents.length > 0 ? documents : [null];
  } catch (error) {
    if (!(error instanceof YamlMistake)) throw error;
    throw (await import("./yaml-errors.ts")).explainMistake(source, error);
  }
}
