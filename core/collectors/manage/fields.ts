// What can be chosen for a collector. The flags of `add` and `set`, and the form, follow from this.
import type { CheckOption } from "../../checks/kind.ts";
import { CHECK_KINDS, kindsOf } from "../../checks/settings.ts";
import type { Collector } from "../definitions.ts";

export interface Field extends Omit<CheckOption, "type" | "flag"> {
  /** Its name as a flag and in the form. */
  flag: string;
  /** The keys that lead to it in the collector's config. */
  path: string[];
  type: CheckOption["type"] | "script" | "folder" | "signed" | "count" | "switch";
  choices?: readonly string[];
}

/** One of the things that a collector can run. Its first field selects it. */
export interface JobKind {
  title: string;
  fields: Field[];
}

const VALUE_NAMES: Partial<Record<Field["type"], string>> = {
  duration: "DURATION",
  folder: "FOLDER",
  signed: "N",
  count: "N",
  switch: "",
};

function field(key: string, type: Field["type"], label: string, help: string): Field {
  const path = key.split(".");
  const flag = path.at(-1)!.replaceAll("_", "-");
  return { flag, path, type, label, help, value: VALUE_NAMES[type] ?? "TEXT" };
}

function choice(key: string, choices: string[], label: string, help: string): Field {
  return { ...field(key, "text", label, help), choices, value: choices.join("|") };
}

const checkSources = Object.entries(CHECK_KINDS).map(([name, { title, options }]) => {
  const fields = Object.entries(options).map(([key, option]): Field => {
    return { flag: key.replaceAll("_", "-"), ...option, path: ["check", key] };
  });
  return [name, { title, fields }] as const;
});

export const SOURCES: Record<string, JobKind> = {
  command: {
    title: "Command",
    fields: [field("command", "script", "Shell text", "Run this shell text")],
  },
  ...Object.fromEntries(checkSources),
  code: {
    title: "Code",
    fields: [
      field("code", "script", "Source", "Run this code"),
      field("lang", "text", "Language", "The code's language: ts, or perl; ts for new code"),
    ],
  },
};

/** The fields that any collector can have, by the form's headings. */
export const COMMON_FIELDS: Record<string, Field[]> = {
  "Schedule": [
    field(
      "interval",
      "duration",
      "Interval",
      "The time between runs, as in 30s or 5m; 1m by default",
    ),
    { ...field("cron", "text", "Cron", "Run at these times, not at an interval"), value: "FIELDS" },
    field(
      "on_files",
      "switch",
      "When files change",
      "Run it when a file changes that git does not ignore",
    ),
    field(
      "timeout",
      "duration",
      "Timeout",
      "How long a run may take; 30s by default, 10m on files",
    ),
    field("cwd", "folder", "Folder", "The folder to run in: a path, an alias or home"),
    choice("each", ["project"], "Run in each", "Run it in every watched project"),
  ],
  "Result": [
    field("warn_above", "signed", "Warn above", "Warn when the number is above this"),
    field("fail_above", "signed", "Fail above", "Fail when the number is above this"),
    field("warn_below", "signed", "Warn below", "Warn when the number is below this"),
    field("fail_below", "signed", "Fail below", "Fail when the number is below this"),
    choice(
      "format",
      ["nagios", "json"],
      "Format",
      "Read the output as a Nagios plugin's, or as JSON",
    ),
  ],
  "Alarms": [
    field("fail_after", "count", "Fail after", "Warn or fail only after N such results in a row"),
    field("recover_after", "count", "Recover after", "Recover only after N good results in a row"),
    field("expect_every", "duration", "Expect every", "Fail when no result has come for this long"),
    {
      ...field(
        "notify.desktop",
        "switch",
        "Desktop notification",
        "Notify the desktop at a flip; on macOS, allow Script Editor's notifications",
      ),
      flag: "notify",
    },
    { ...field("notify.webhook", "text", "Webhook", "Post to it at a flip"), value: "URL" },
    field("on_change", "text", "On change", "Run this shell text when its state flips"),
  ],
  "Prompt and top bar": [
    field("indicator.icon", "text", "Icon", "Show its state in the prompt, with this icon"),
    field("indicator.label", "text", "Label", "Show its state in the prompt, with this label"),
  ],
};

/** Every field, by its flag. */
export const FIELDS: Record<string, Field> = Object.fromEntries(
  [...Object.values(SOURCES).map(({ fields }) => fields), ...Object.values(COMMON_FIELDS)]
    .flat().map((field) => [field.flag, field]),
);

/** The key in `SOURCES` of what a collector runs; null if it runs none of them. */
export function sourceOf({ command, code, check }: Collector): string | null {
  if (command) return "command";
  return code ? "code" : kindsOf(check ?? {})[0] ?? null;
}
