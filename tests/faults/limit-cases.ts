// Input at or beyond each limit, and what dashboard must say to it.

interface Case {
  name: string;
  files?: Record<string, string>;
  /** For bash, in an empty home whose layer is `$DD`. */
  script: string;
  says: RegExp;
  /** 1 unless given. */
  code?: number;
}

const DEEP = 50_000;
const CONFIG = "DD/config/config.json";
const SQLITE = { "DD/config/sql-dashboard/pad.json": '{"driver": "sqlite", "file": ":memory:"}' };

function nested(open: string, middle: string, close: string, levels = DEEP): string {
  return open.repeat(levels) + middle + close.repeat(levels);
}

const deepJson = (levels = DEEP) => nested('{"a":', "1", "}", levels);

/** The file is sparse, so that it costs nothing to make. */
function oversized(file: string, limitMb: number, command: string): Case {
  const name = file.split("/").at(-1)!;
  return {
    name: `${name} over ${limitMb} MB`,
    script: `mkdir -p "$(dirname "${file}")"; truncate -s ${limitMb + 1}M "${file}"; ${command}`,
    says: new RegExp(`${name}: .* limit of ${limitMb} MB`),
  };
}

function endless(command: string, limitMb: number): Case {
  const says = new RegExp(`standard input: .* limit of ${limitMb} MB`);
  return { name: `endless input to ${command}`, script: `yes | dashboard ${command}`, says };
}

function tooDeep(file: string, content: string, command: string): Case {
  const name = file.split("/").at(-1)!;
  const says = new RegExp(`${name}.* limit of 500 levels`);
  return { name: `${name} nested deeply`, files: { [file]: content }, script: command, says };
}

/** A page shows its errors in its place. */
function page(name: string, text: string, says: RegExp): Case {
  const files = { "DD/dashboards/it": text };
  return { name, files, script: "dashboard page render it | tail -c 20000", says, code: 0 };
}

const SETTINGS: Case[] = [
  oversized("$DD/config/config.json", 16, "dashboard config show"),
  tooDeep(CONFIG, deepJson(), "dashboard config show"),
  tooDeep("package.json", deepJson(), "dashboard up"),
  {
    name: "a config just within the limit on nesting",
    files: { [CONFIG]: deepJson(500) },
    script: "dashboard path add it /srv && dashboard config show -o json | tail -c 200",
    says: /"it": "\/srv"/,
    code: 0,
  },
  oversized("Procfile", 32, "dashboard up"),
];

const doubling = (times: number) => `A=12345678\n${"A=$A$A\n".repeat(times)}`;

const ENV_FILES: Case[] = [
  oversized(".env", 4, "dashboard paths"),
  {
    name: "an env file just within its limit",
    script: "yes A=0123456789abc | head -c 4M >.env; dashboard path resolve home",
    says: /home\n$/,
    code: 0,
  },
  {
    name: "a value that doubles",
    files: { ".env": doubling(40) },
    script: "dashboard paths",
    says: /\.env at line 16: .* limit of 131072 characters/,
  },
  {
    name: "many copies of a long value",
    files: { ".env": doubling(13) + "B=$A\n".repeat(DEEP) },
    script: "dashboard paths",
    says: /\.env at line \d+: .* limit of 1048576 characters/,
  },
  {
    name: "references inside references",
    files: { ".env": `A=${nested("${B:-", "x", "}")}` },
    script: "dashboard paths",
    says: /\.env at line 1: .* limit of 32 levels/,
  },
];

const COLLECTORS: Case[] = [
  endless("collector write-result it 0", 16),
  {
    name: "a collector that prints 10 MB",
    files: { [CONFIG]: '{"collectors": [{"name": "it", "command": "yes | head -c 10M"}]}' },
    script: "dashboard collector run it -o json | head -c 1000",
    says: /4 MiB/,
    code: 0,
  },
];

const PAGES: Case[] = [
  endless("page save it", 32),
  oversized("$DD/dashboards/it", 32, "dashboard page render it"),
  {
    name: "a page just within its limit",
    script: "{ printf 'HTML: '; yes '<p>Some text</p>' | head -c 31M; echo last; } | " +
      "dashboard page save it && dashboard page source it | tail -n 2",
    says: /last/,
    code: 0,
  },
  page(
    "directives inside directives",
    `HTML: ${nested("[% IF 1 %]", "", "[% END %]")}`,
    /more than 100 deep/,
  ),
  {
    name: "a STASH nested deeply",
    files: { draft: `STASH: ${deepJson(2500)}\n---\nHTML: it` },
    script: "dashboard page save it <draft >/dev/null && dashboard doctor",
    says: /STASH of page .*it.* is left empty/,
    code: 0,
  },
  {
    name: "a token that unpacks to far more",
    script: "head -c 33M /dev/zero | gzip | base64 | dashboard page decode",
    says: /more than 32 MB/,
  },
  page("a loop without end", "HTML: [% WHILE 1; END %]", /WHILE.* 1000/),
  page(
    "a text that doubles",
    "HTML: [% a = 'x'; FOREACH n IN [1..60]; a = a _ a; END %]",
    /beyond 16000000 characters/,
  ),
  page("a list without end", "HTML: [% a = [1..999999999] %]", /beyond 500000 items/),
  page(
    "loops that would take days",
    "HTML: [% all = [1..100000]; FOREACH a IN all; FOREACH b IN all; END; END %]",
    /after 3 seconds|too much data/,
  ),
  page(
    "code that prints without end",
    "LANG: ts\n---\nCODE1: while (true) print('x'.repeat(9999));",
    /printed more than 32 MB/,
  ),
];

const aliases = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
const entities = aliases.map((_, n) => `<!ENTITY a${n + 1} "&a${n};&a${n};">`);

const QUERIES: Case[] = [
  oversized("it.json", 256, "dashboard jq a it.json"),
  oversized("it.yaml", 32, "dashboard yq a it.yaml"),
  oversized("it.xml", 64, "dashboard xmlq a it.xml"),
  oversized("it.toml", 64, "dashboard tomq a it.toml"),
  tooDeep("it.json", deepJson(), "dashboard jq a it.json"),
  tooDeep("it.yaml", nested("[", "", "]"), "dashboard yq a it.yaml"),
  tooDeep("it.xml", nested("<a>", "", "</a>"), "dashboard xmlq a it.xml"),
  tooDeep("it.toml", `a = ${nested("[", "", "]")}`, "dashboard tomq a it.toml"),
  {
    name: "YAML aliases that double",
    files: { "it.yaml": ["a0: &a0 text", ...aliases].join("\n") },
    script: "dashboard yq a40 it.yaml",
    says: /it\.yaml.*limit/,
  },
  {
    name: "XML entities that double",
    files: { "it.xml": `<!DOCTYPE a [<!ENTITY a0 "text">${entities.join("")}]><a>&a40;</a>` },
    script: "dashboard xmlq a it.xml",
    says: /it\.xml.*limit/,
  },
];

const ENDLESS_ROWS = "WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) " +
  "SELECT hex(zeroblob(5000)) FROM c";

const WORKSPACES: Case[] = [
  oversized("shop.json", 64, "dashboard http import shop.json"),
  tooDeep("shop.json", deepJson(), "dashboard http import shop.json"),
  { ...endless("sql pad", 128), files: SQLITE },
  {
    name: "rows without end",
    files: SQLITE,
    script: `dashboard sql pad -o table --timeout 100 '${ENDLESS_ROWS}' >/dev/null`,
    says: /limit of 128 MB/,
  },
];

/** Posts each file to a page as the type that it is named after. The last must be served. */
const REQUESTS: Case = {
  name: "requests that are too large, too deep or too wide",
  files: {
    "DD/dashboards/it": "HTML: served",
    "1/json": deepJson(),
    "2/json": `[${"{},".repeat(10_000_000)}{}]`,
    "3/x-www-form-urlencoded": "a=1&".repeat(7_000_000),
    "4/octet-stream": "x".repeat(33 << 20),
    "5/json": JSON.stringify({ text: ",".repeat(31 << 20) }),
  },
  script: `dashboard serve --host 127.0.0.1 --port "$PORT" >/dev/null; trap 'dashboard stop' EXIT
    for file in [1-5]/*; do
      curl -qs --noproxy '*' -H "Content-Type: application/\${file#*/}" --data-binary "@$file" \\
        "http://127.0.0.1:$PORT/app/it"
    done`,
  says: /500 levels[^]*1000000 values[^]*100000 fields[^]*32 MB[^]*served/,
  code: 0,
};

const PASSWORD: Case = {
  name: "a password without end",
  script: "yes | tr -d '\\n' | dashboard auth add-user it",
  says: /standard input .* limit of 64 KB/,
};

export const CASES = [
  SETTINGS,
  ENV_FILES,
  COLLECTORS,
  PAGES,
  QUERIES,
  WORKSPACES,
  REQUESTS,
  PASSWORD,
].flat();
