// Each insight is first seen silent on a machine that is one step from its fault, then firing.
// Those of a deep scan are in deep.test.ts.
import assert from "node:assert/strict";
import { endOfLife } from "../../../core/inspect/topics/runtimes.ts";
import { Machine, warningOf } from "./machine.ts";

type Step = (machine: Machine) => unknown;

function insight(id: string, severity: string, sound: Step, broken: Step, evidence: RegExp) {
  Deno.test(`${id} is silent, then fires with ${evidence}`, async () => {
    await using machine = new Machine();
    await sound(machine);
    const quiet = await machine.report();
    assert.equal(warningOf(quiet, id), undefined);
    assert.equal(warningOf(quiet, "incomplete"), undefined);
    await broken(machine);
    const warning = warningOf(await machine.report(), id);
    assert.equal(warning?.severity, severity);
    assert.match(warning.evidence.join("\n"), evidence);
    assert.ok(warning.fix);
  });
}

const nothing: Step = () => {};
const setting = (env: object): Step => (m) => Object.assign(m.env, env);
const writing = (path: string, text = ""): Step => (m) => m.write(`shop/${path}`, text);
const inSystem = (path: string, text = ""): Step => (m) => m.write(`${m.systemRoot}/${path}`, text);
const faking = (name: string, output: string): Step => (m) => m.fake(name, output);
const onPath = (entry: string): Step => (m) => m.env.PATH += `:${entry}`;
const both = (...steps: Step[]): Step => async (m) => {
  for (const step of steps) await step(m);
};

Deno.test("a healthy machine has no warnings", async () => {
  await using machine = new Machine();
  assert.deepEqual((await machine.report({ tier: "full" })).warnings, []);
});

const VERSION_LINES = {
  python3: "Python #",
  node: "v#",
  deno: "deno # (stable)\nv8 14.0",
  go: "go version go# linux/amd64",
  rustc: "rustc # (abc 2026-01-01)",
  java: 'openjdk version "#" 2026-01-01',
  perl: "\nThis is perl 5, version 40, subversion 0 (v#) built for x86_64",
};

const WISHES = [
  [
    "constraint",
    "pyproject.toml",
    '[project]\nrequires-python = ">=3.11,!=3.12.*"',
    "python3",
    "3.13.1",
    "3.12.4",
  ],
  [
    "constraint",
    "pyproject.toml",
    '[tool.poetry.dependencies]\npython = "^3.11"',
    "python3",
    "3.11.0",
    "3.10.9",
  ],
  [
    "constraint",
    "package.json",
    '{"engines": {"node": "^22 || >=24"}}',
    "node",
    "22.1.0",
    "23.0.0",
  ],
  ["constraint", "go.mod", "module a\n\ngo 1.25\n", "go", "1.25.3", "1.9.0"],
  ["constraint", "Cargo.toml", '[package]\nrust-version = "1.80"', "rustc", "1.90.0", "1.79.0"],
  [
    "constraint",
    "pom.xml",
    "<maven.compiler.release>17</maven.compiler.release>",
    "java",
    "21",
    "11.0.2",
  ],
  ["constraint", "cpanfile", "requires 'perl', '5.038';", "perl", "5.40.0", "5.36.0"],
  ["file", ".python-version", "# pinned\r\n3.1\r\n", "python3", "3.1.4", "3.12.0"],
  ["file", ".nvmrc", "\ufeffv22\n", "node", "22.3.0", "24.0.0"],
  ["file", ".dvmrc", "2.5.0", "deno", "2.5.0", "2.5.1"],
  ["file", ".tool-versions", "ruby 3.4\ngolang 1.25.1\n", "go", "1.25.1", "1.26.0"],
  ["file", "rust-toolchain.toml", '[toolchain]\nchannel = "1.85"', "rustc", "1.85.1", "1.86.0"],
  ["file", ".sdkmanrc", "java=21.0.2-tem", "java", "21.0.2", "17.0.9"],
  ["file", ".java-version", "temurin64-21", "java", "21.0.2", "17.0.9"],
  ["file", "mise.toml", '[tools]\nperl = "5.40"', "perl", "5.40.1", "5.42.0"],
];

for (const [kind, file, text, program, good, bad] of WISHES) {
  const installing = (version) => faking(program, VERSION_LINES[program].replace("#", version));
  const evidence = new RegExp(`^${file} wants .*/${program} is ${bad}$`);
  insight(
    `version-${kind}`,
    "fail",
    both(writing(file, text), installing(good)),
    installing(bad),
    evidence,
  );
}

insight(
  "venv-inactive",
  "warn",
  both(writing(".venv/pyvenv.cfg"), (m) => m.env.VIRTUAL_ENV = m.at("shop/.venv")),
  (m) => delete m.env.VIRTUAL_ENV,
  /shop\/\.venv exists/,
);
insight("venv-inactive", "warn", nothing, writing("requirements.txt"), /a Python project/);
insight("path-dead", "warn", nothing, onPath("/no/such"), /entry 2, \/no\/such, does not exist/);
insight("path-duplicates", "warn", nothing, (m) => m.env.PATH += `:${m.bin}/`, /repeats entry 1/);
insight("path-unsafe", "warn", nothing, onPath(""), /entry 2, \., depends on the current folder/);
insight(
  "path-order",
  "fail",
  (m) => {
    m.write("shop/.nvmrc", "24");
    m.fake("node", "v22.0.0");
    m.fake("node", "v24.0.0", m.at("new"));
    m.env.PATH = `${m.at("new")}:${m.bin}`;
  },
  (m) => m.env.PATH = `${m.bin}:${m.at("new")}`,
  /bin\/node \(22\.0\.0\) comes before .*new\/node \(24\.0\.0\)/,
);
insight(
  "path-order",
  "fail",
  (m) => {
    m.fake("gcc", "gcc 12.0", `${m.systemRoot}/usr/bin`);
    m.fake("gcc", "gcc 15.0", m.at("opt"));
    m.env.PATH = `${m.at("opt")}:${m.systemRoot}/usr/bin:${m.bin}`;
  },
  (m) => m.env.PATH = `${m.systemRoot}/usr/bin:${m.at("opt")}:${m.bin}`,
  /system's .*usr\/bin\/gcc comes before .*opt\/gcc/,
);
insight(
  "git-dirty",
  "warn",
  both(writing("a b.txt"), (m) => m.commitAll("shop")),
  writing("a b.txt", "edited"),
  /^a b\.txt is changed$/,
);
insight(
  "exported-secrets",
  "fail",
  both(
    setting({
      EMPTY_TOKEN: "",
      USE_AUTH: "true",
      STARSHIP_SESSION_KEY: "1234",
      TLS_KEY: "/bin/sh",
    }),
    writing(".env", "API_KEY=kept-in-a-file"),
  ),
  setting({ NPM_TOKEN: "hunter22", DB: "pg://ann:hunter33@db" }),
  /^DB is exported\nNPM_TOKEN is exported$/,
);
insight(
  "lockfile-mismatch",
  "warn",
  both(
    writing(".venv/pyvenv.cfg"),
    writing(".venv/lib/python3.13/site-packages/flask_login-0.6.3.dist-info/METADATA"),
    writing(
      "requirements.txt",
      "Flask-Login[a]==0.6.3 # auth\npywin32==1; os_name=='nt'\n-r b.txt",
    ),
  ),
  writing("requirements.txt", "Flask-Login~=0.7.0\nrich\n"),
  /Flask-Login~=0\.7\.0, but 0\.6\.3 is installed\n.*rich, which is not installed/,
);
insight(
  "lockfile-mismatch",
  "warn",
  both(
    writing("package.json", '{"dependencies": {"a": "^1.0.0"}}'),
    writing("node_modules/a/package.json", '{"version": "1.2.0"}'),
  ),
  writing("package-lock.json", '{"packages": {"node_modules/a": {"version": "1.3.0"}}}'),
  /package-lock\.json wants a 1\.3\.0, but 1\.2\.0 is installed/,
);
insight("no-compiler", "warn", nothing, (m) => Deno.remove(`${m.bin}/gcc`), /No C compiler/);
insight("temp-unwritable", "fail", nothing, setting({ TMPDIR: "/no/such" }), /such does not exist/);
insight("wsl", "info", nothing, inSystem("proc/sys/kernel/osrelease", "5.15-microsoft"), /5\.15/);
insight("ci", "info", setting({ CI: "false" }), setting({ GITLAB_CI: "true" }), /GITLAB_CI/);
insight(
  "memory-cap",
  "warn",
  both(inSystem(".dockerenv"), inSystem("sys/fs/cgroup/memory.max", "max\n")),
  inSystem("sys/fs/cgroup/memory.max", "536870912\n"),
  /512 MiB \(Docker\)/,
);
insight(
  "disk-full",
  "warn",
  nothing,
  faking("df", "/dev/sda1 104857600 104345600 512000 99% /mnt/my disk"),
  /^\/mnt\/my disk has 500 MiB free of 100 GiB$/,
);
insight(
  "package-manager",
  "warn",
  both(writing("pnpm-lock.yaml"), faking("pnpm", "9.0.0"), writing("node_modules/.modules.yaml")),
  writing("node_modules/.package-lock.json"),
  /expects pnpm \(pnpm-lock\.yaml\), but npm is in use/,
);
insight("no-display", "info", nothing, (m) => delete m.env.DISPLAY, /WAYLAND_DISPLAY/);
insight("locale", "info", nothing, setting({ LC_ALL: "tr_TR.UTF-8" }), /LC_ALL=tr_TR\.UTF-8 sorts/);
insight(
  "cloud-region",
  "warn",
  both(setting({ AWS_ACCESS_KEY_ID: "made-up" }), (m) => m.write(".aws/config", "region = a")),
  (m) => m.write(".aws/config", "[default]"),
  /AWS_ACCESS_KEY_ID holds credentials.*AWS_REGION/,
);
insight(
  "unsupported-version",
  "warn",
  faking("python3", "Python 3.99.0"),
  faking("python3", "Python 3.7.3"),
  /Python 3\.7\.3/,
);
insight(
  "open-permissions",
  "warn",
  (m) => m.write(".netrc", ""),
  (m) => Deno.chmod(m.at(".netrc"), 0o644),
  /\.netrc has mode 644/,
);
insight(
  "env-schema",
  "fail",
  both(writing(".env", "PORT=80"), writing("env.schema.json", '{"PORT": {"type": "int"}}')),
  writing(".env", "PORT=eighty"),
  /^PORT — Must/,
);

Deno.test("a version is unsupported only once its last month has passed", () => {
  assert.equal(endOfLife("Node", "22.1.0", new Date("2027-04-30")), null);
  assert.equal(endOfLife("Node", "22.1.0", new Date("2027-05-01")), "2027-04");
});

Deno.test("an ignored warning counts for nothing", async () => {
  await using machine = new Machine();
  machine.env.NPM_TOKEN = "hunter22";
  machine.configure({ ignore: ["exported-secrets"] });
  const { summary, sections } = await machine.report();
  assert.deepEqual([summary.status, sections.security.status], ["pass", "pass"]);
});
