import { type ScalarTag, stringify } from "yaml";
import { ExactNumber } from "./exact-json.ts";

const exactNumbers: ScalarTag = {
  tag: "tag:yaml.org,2002:float",
  default: true,
  identify: (value) => value instanceof ExactNumber,
  resolve: (text) => text,
  stringify: ({ value }) => String(value),
};

export function formatYaml(documents: unknown[], compact = false): string {
  const texts = documents.map((document) =>
    stringify(document, {
      customTags: (tags) => [exactNumbers, ...tags],
      // Quotes NO, on and dates, which older readers would take for other types.
      compat: "yaml-1.1",
      aliasDuplicateObjects: false,
      collectionStyle: compact ? "flow" : "any",
      lineWidth: 0,
    })
  );
  return texts.join("---\n");
}
