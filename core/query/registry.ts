// The query formats. Each is read by `formats/NAME.reader.ts`, and gets its command from its entry.

export interface Format {
  command: string;
  /** The largest input that is held in memory, set by what its parser takes. */
  megabytes: number;
  /** What `stream/` can do at any size, as the user is told. */
  streams?: string;
  summary: string;
  /** Arguments of the command. */
  examples: string[];
}

export const FORMATS = {
  json: {
    command: "jq",
    megabytes: 256,
    streams: "JSON Lines, with a path or JavaScript",
    summary: "Query JSON or JSON Lines",
    examples: [
      "scripts.build package.json",
      "orders.json 'items[0]' -o yaml",
      "-r '.items[] | select(.paid) | .id' orders.json",
      "orders.json '$d.items.map(item => item.id)' -c",
    ],
  },
  yaml: {
    command: "yq",
    megabytes: 32,
    summary: "Query YAML",
    examples: [
      "services.web.image compose.yaml",
      "compose.yaml -o json",
    ],
  },
  toml: {
    command: "tomq",
    megabytes: 64,
    summary: "Query TOML",
    examples: [
      "package.version Cargo.toml",
      "pyproject.toml project -o yaml",
    ],
  },
  properties: {
    command: "propq",
    megabytes: 64,
    summary: "Query a Java properties file",
    examples: [
      "server.port application.properties",
    ],
  },
  ini: {
    command: "iniq",
    megabytes: 64,
    summary: "Query an INI file",
    examples: [
      "mail.host settings.ini",
      "settings.ini _global",
    ],
  },
  csv: {
    command: "csvq",
    megabytes: 128,
    streams: "a path, or a conversion to CSV, JSON or JSON Lines",
    summary: "Query CSV",
    examples: [
      "2.1 stock.csv",
      "--header stock.csv 0.item",
      "--header stock.csv -o jsonl",
      "--header --delimiter semicolon stock.csv -o yaml",
    ],
  },
  xml: {
    command: "xmlq",
    megabytes: 64,
    summary: "Query XML",
    examples: [
      "project.version pom.xml",
      "menu._attributes.day menu.xml",
    ],
  },
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];
