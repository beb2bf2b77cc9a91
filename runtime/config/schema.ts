import * as v from "valibot";
import { collectorSchema } from "./collector-schema.ts";
import { quantity, section, setting, text, textList, toggle } from "./values.ts";

const aliases = v.record(v.string(), text, "an object");

const ORIGIN = /^(https?|wss?):\/\/(\*\.)?[\w.-]+(:(\d+|\*))?\/?$/;
const origins = v.array(
  v.pipe(text, v.regex(ORIGIN, "an origin with no path, such as https://cdn.example.com")),
  "a list",
);

const web = section({
  host: setting(text, "The address to listen on; 127.0.0.1 by default."),
  host_confirmed: setting(toggle, "Set by serve: the host is not a default that 5.1 saved."),
  port: setting(quantity, "The port to listen on; 7890 by default."),
  workers: setting(quantity, "How many script hosts stay warm; 1 by default."),
  ssl: setting(toggle, "Serves HTTPS with a self-signed certificate."),
  ssl_subject_alt_names: setting(textList, "More names for the certificate; they count as local."),
  admin: setting(
    v.picklist(["owner", "loopback"], '"owner" or "loopback"'),
    "Who on this machine is admin: you and root, or with loopback every account.",
  ),
  no_editor: setting(toggle, "Serves pages without their editor or source."),
  no_indicators: setting(toggle, "Leaves out the right side of the top bar."),
  allow_origins: setting(
    origins,
    "Other sites from which your pages may load scripts and content.",
  ),
  code_timeout: setting(quantity, "Seconds that a page's code may run; 30 by default."),
});

const inspect = section({
  timeout: setting(quantity, "Seconds that a section may take; 10 by default."),
  cache_seconds: setting(quantity, "Seconds for which a scan is reused; 30 by default."),
  deep_budget: setting(quantity, "Seconds that all of --deep may take; 30 by default."),
  probe_url: setting(text, "What --deep asks, to test DNS, HTTPS and the clock."),
  dns_server: setting(text, "The name server that --deep asks, as ADDRESS or ADDRESS:PORT."),
  ignore: setting(textList, "Ids of warnings to leave out."),
  show_variables: setting(textList, "More variables whose values may be shown."),
});

export const COLLECTORS_HELP = "Jobs that prepare state.";
export const PROCESSES_HELP = "The dev processes that `dashboard up` starts, by name.";
export const DOCKER_HELP = "Compose files, services, addons and modes.";

export const configSchema = section({
  collectors: setting(v.array(collectorSchema, "a list"), COLLECTORS_HELP),
  processes: setting(v.unknown(), PROCESSES_HELP),
  providers: setting(v.array(section({}), "a list"), "Pages defined in config, merged by id."),
  path_aliases: setting(aliases, "Names for folders."),
  file_aliases: setting(aliases, "Names for files."),
  project_roots: setting(
    textList,
    "The folders to search for projects, in place of the usual ones.",
  ),
  projects_added: setting(textList, "More projects, or folders to search for them."),
  projects_hidden: setting(textList, "Folders whose projects are not listed."),
  worktree_root: setting(
    text,
    "Where new worktrees go, in place of beside the main checkout. A relative path starts there.",
  ),
  links: setting(v.unknown(), 'Addresses by name: each a URL, or {"url": URL, "group": GROUP}.'),
  web: setting(web, "Settings of the web service."),
  docker: setting(section({}), DOCKER_HELP),
  inspect: setting(inspect, "Settings of the environment inspector."),
  env_schema: setting(v.unknown(), "The variables that env doctor checks."),
});

/** The merged config. Each skill's own is under `_NAME`. */
export type Config = v.InferOutput<typeof configSchema>;
