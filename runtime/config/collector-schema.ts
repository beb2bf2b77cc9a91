import * as v from "valibot";
import {
  duration,
  positiveInteger,
  quantity,
  scalar,
  section,
  setting,
  signedNumber,
  text,
  toggle,
  variables,
} from "./values.ts";

const indicator = section({
  name: setting(text, "The indicator's name; the collector's by default."),
  label: setting(scalar, "Its label; its name by default."),
  icon: setting(scalar, "Its icon, or a [% %] template over the JSON that the collector prints."),
  alias: setting(scalar, "What the top bar shows in place of the icon."),
  page_status_icon: setting(text, "What the top bar shows in place of the status glyph."),
  priority: setting(scalar, "Lower numbers come first; 999 by default."),
  prompt_visible: setting(toggle, "Whether the prompt and the top bar show it."),
});

const rotation = v.record(v.string(), quantity, "an object");

const notify = v.union([
  v.boolean(),
  v.picklist([0, 1]),
  v.strictObject({
    webhook: setting(text, "The address to post to; ${NAME} in it is a variable."),
    desktop: setting(toggle, "Sends a desktop notification too."),
  }, 'left out (the keys are "webhook" and "desktop")'),
], 'true, false or {"webhook": URL}');

const format = v.picklist(["nagios", "json"], '"nagios" or "json"');

/** Each kind of check declares its own keys, and they are validated when it is used. */
const check = section({});

export const CHECK_HELP = "A ready-made check, run when there is neither command nor code.";

/** One layer's entry. A deeper layer may override a single key, so only the name is required. */
export const collectorSchema = section({
  name: v.pipe(text, v.description("Identifies the collector across layers.")),
  command: setting(text, "Shell text to run."),
  code: setting(text, "Code to run when there is no command."),
  lang: setting(text, 'The language of "code": "ts", or "perl" by default.'),
  check: setting(check, CHECK_HELP),
  format: setting(format, "How to read the output: as a Nagios plugin's, or as JSON."),
  warn_above: setting(signedNumber, "Warns when the printed number is above this."),
  fail_above: setting(signedNumber, "Fails when the printed number is above this."),
  warn_below: setting(signedNumber, "Warns when the printed number is below this."),
  fail_below: setting(signedNumber, "Fails when the printed number is below this."),
  fail_after: setting(positiveInteger, "How many results in a row make the state worse."),
  recover_after: setting(positiveInteger, "How many results in a row make the state better."),
  expect_every: setting(duration, "Fails when no result has come for this long."),
  notify: setting(notify, "Tells the desktop or a webhook when the state flips."),
  on_change: setting(text, "Shell text to run when the state flips."),
  each: setting(v.literal("project", '"project"'), "Runs it in every watched project."),
  cwd: setting(text, "The folder to run in: a path, an alias or a built-in root."),
  env: setting(variables, "Variables laid over the environment."),
  timeout: setting(duration, "How long a run may take, in seconds or as in 5m; 30 s by default."),
  timeout_ms: setting(quantity, "The same in milliseconds; wins over timeout."),
  interval: setting(duration, "The time between starts, in seconds or as in 5m."),
  cron: setting(text, "Five cron fields, in local time."),
  on_files: setting(toggle, "Runs it when a file changes that git does not ignore."),
  schedule: setting(text, "interval, cron, files or manual."),
  mode: setting(text, "singleton skips a tick while a run is active; multiple overlaps runs."),
  multiple: setting(quantity, "How many runs may overlap; 2 by default."),
  disable: setting(toggle, "Keeps the collector from being started."),
  allow_fast_poll: setting(toggle, "Lets a dashboard command run more often than every 30 s."),
  rotation: setting(rotation, "How much log to keep: lines, minutes, hours, days, weeks, months."),
  rotations: setting(rotation, "Another spelling of rotation."),
  indicator: setting(indicator, "Shows the collector's state in the prompt and the top bar."),
});

/** A loaded entry has its durations in seconds, and `config_problem` in place of any bad value. */
export type CollectorConfig = v.InferOutput<typeof collectorSchema> & { config_problem?: string };
export type CheckConfig = v.InferOutput<typeof check>;
