import assert from "node:assert/strict";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";

const MODULES = ["Folder", "File", "EnvAudit", "PathRegistry", "Runtime::Result"];

/** Runs Perl as a custom command, with each module's last name as a constant, and gives its list. */
async function perl(home: Home, code: string) {
  const imports = MODULES.map((module) => {
    const full = `Developer::Dashboard::${module}`;
    return `use ${full}; use constant ${module.split("::").at(-1)} => '${full}';`;
  });
  const print = `print JSON::PP->new->canonical->encode([do { ${code} }]);`;
  home.writeExecutable("DD/cli/try.pl", `use strict; use warnings; ${imports.join("")} ${print}`);
  const { stdout, stderr } = await home.run(["try"]);
  assert.equal(stderr, "");
  return JSON.parse(stdout.split("\n").at(-1));
}

function modeOf(path: string) {
  return Deno.statSync(path).mode & 0o777;
}

testWith(["perl"], "Folder knows the roots and aliases, whatever hooks paths has", async () => {
  await using home = new Home();
  home.writeConfig({ path_aliases: { cafe: "$HOME/café" } });
  home.writeExecutable("DD/cli/paths.d/noise", "#!/bin/sh\necho noise\n");
  const found = await perl(
    home,
    "map { Folder->$_ } qw(home dd runtime_root bookmarks postman cafe)",
  );
  const expected = [".", "DD", "DD", "DD/dashboards", "DD/config/postman", "café"];
  assert.deepEqual(found, expected.map((path) => home.at(path)));
  assert.equal(modeOf(home.at("café")), 0o700);
  const [error, all] = await perl(home, "eval { Folder->absent }; ($@, Folder->all)");
  assert.match(error, /^Unknown folder 'absent'.* at .*try\.pl/);
  assert.equal(all.config_root, home.at("DD/config"));
});

testWith(["perl"], "Folder lists, finds and visits folders", async () => {
  await using home = new Home();
  home.write("src/Shop/api/file", "");
  home.write("src/Shop/a.txt", "four");
  const [first, second] = await perl(home, "Folder->ls('src/Shop')");
  assert.deepEqual([first.NAME, first.type], ["api", "folder"]);
  assert.deepEqual(second, { NAME: "a.txt", path: "src/Shop/a.txt", size: 4, type: "file" });
  assert.deepEqual(await perl(home, "Folder->locate('shop', 'API')"), [home.at("src/Shop/api")]);
  const visits = `
    my $inside = Folder->cd('src', sub { Cwd::getcwd() });
    eval { Folder->cd('src', sub { die "no\\n" }) };
    my @after = ($@, Cwd::getcwd());
    Folder->cd('src/Shop', sub { $_[0]{stay}->($_[0]{parent}) });
    ($inside, @after, Cwd::getcwd())`;
  assert.deepEqual(await perl(home, visits), [home.at("src"), "no\n", home.path, home.at("src")]);
});

testWith(["perl"], "File reads and writes by alias or path, privately", async () => {
  await using home = new Home();
  home.writeConfig({ file_aliases: { notes: "~/new/notes" } });
  const code = `
    File->write(notes => 'a'); File->write('notes', "\\x{2705}", 1); File->touch('./empty');
    (File->cat('notes'), File->notes, File->read('./empty'), File->rm('./empty'),
     File->exists('./empty'), File->resolve('absent'), File->all->{global_config})`;
  const config = home.at("DD/config/config.json");
  const expected = ["a✅", home.at("new/notes"), "", "./empty", 0, null, config];
  assert.deepEqual(await perl(home, code), expected);
  assert.equal(modeOf(home.at("new/notes")), 0o600);
});

testWith(["perl"], "PathRegistry makes folders and files private", async () => {
  await using home = new Home();
  const paths = [home.write("open/file", ""), home.at("open")];
  for (const path of paths) Deno.chmodSync(path, 0o777);
  const code = "my $p = PathRegistry->new; $p->secure_file_permissions('open/file');";
  await perl(home, `${code} $p->secure_dir_permissions('open')`);
  assert.deepEqual(paths.map(modeOf), [0o600, 0o700]);
});

testWith(
  ["perl"],
  "Result reads the hooks' results, large ones too, and passes on its own",
  async () => {
    await using home = new Home();
    home.writeExecutable("DD/cli/try.d/1-big.pl", 'print "x" x 70000, "\\n"');
    home.writeExecutable("DD/cli/try.d/2-bad", "#!/bin/sh\nexit 3\n");
    const reading = `package Developer::Dashboard::Runtime::Result;
    (names(), length stdout('1-big.pl'), stderr('absent'), has('absent'), exit_code(last_name()),
     last_result()->{exit}, stop_requested({ STDERR => 'a [[STOP]]' }), __PACKAGE__->report)`;
    const rule = "-".repeat(40);
    const report = `${rule}\ntry Run Report\n${rule}\n✅ 1-big.pl\n🚨 2-bad\n${rule}\n`;
    assert.deepEqual(await perl(home, reading), [
      "1-big.pl",
      "2-bad",
      70001,
      "",
      0,
      3,
      3,
      1,
      report,
    ]);
    const writing = `
    my @ways = map { Result->set_current({ a => { stdout => 'y' x $_ } }) } 1, 70000;
    my $child = qx{perl -M@{[Result]} -e 'print length @{[Result]}::stdout("a")'};
    Result->clear_current;
    (@ways, $child, Result->current)`;
    assert.deepEqual(await perl(home, writing), ["inline", "file", "70000", {}]);
  },
);

testWith(["perl"], "EnvAudit tells which file set a variable", async () => {
  await using home = new Home();
  const envfile = home.write("DD/.env", "SHADE=teal\n");
  const code = `
    EnvAudit->record(OWN => 1, '/own');
    my @seen = (EnvAudit->key('SHADE'), EnvAudit->key('HOME'), sort keys %{ EnvAudit->keys });
    EnvAudit->clear;
    (@seen, EnvAudit->keys)`;
  assert.deepEqual(await perl(home, code), [{ value: "teal", envfile }, null, "OWN", "SHADE", {}]);
});

testWith(["perl"], "the registries, the config and the collectors can be read", async () => {
  await using home = new Home();
  home.writeConfig({
    path_aliases: { a: "~/global" },
    file_aliases: { notes: "~/notes" },
    collectors: [{ name: "hi", command: "echo hi" }],
  });
  home.write("shop/.git/HEAD", "");
  home.write("shop/.developer-dashboard.json", '{"path_aliases": {"a": "/of-shop"}}');
  home.write("DD/skills/off/.disabled", "");
  await home.output(["collector", "run", "hi"]);
  const found = await perl(
    home,
    `require "Developer/Dashboard/$_.pm" for qw(Config FileRegistry Collector);
     my $paths = PathRegistry->new(cwd => "$ENV{HOME}/shop");
     my $config = Developer::Dashboard::Config->new(paths => $paths);
     my $files = Developer::Dashboard::FileRegistry->new(paths => $paths);
     my $store = Developer::Dashboard::Collector->new_from_all_folders;
     $files->append(notes => $_) for 1, 2;
     ($config->path_aliases->{a}, $config->global_path_aliases->{a}, PathRegistry->all_paths->{a},
      $files->read('notes'), $store->read_output('hi')->{stdout}, $store->collector_exists('no'),
      [$paths->installed_skill_roots], [$paths->installed_skill_roots(include_disabled => 1)])`,
  );
  const global = home.at("global");
  assert.deepEqual(found, ["/of-shop", global, global, "12", "hi\n", 0, [], [
    home.at("DD/skills/off"),
  ]]);
});

testWith(["perl"], "what the library lacks fails with its name and what to use", async () => {
  await using home = new Home();
  const [module, call] = await perl(
    home,
    `map { eval; $@ } 'require Developer::Dashboard::PageStore', 'PathRegistry->new->locate_projects'`,
  );
  assert.match(
    module,
    /^Developer::Dashboard::PageStore is not part of.*\nRun dashboard page list/,
  );
  assert.match(call, /PathRegistry::locate_projects is not part of.*\n.*dashboard path locate/);
});

testWith(["perl"], "a missing function gets advice, whether imported or called", async () => {
  await using home = new Home();
  const exporters = ["Codec", "DataHelper", "JSON", "Platform", "Zipper"];
  const attempts = [
    ...exporters.map((name) => `use Developer::Dashboard::${name} qw(gone)`),
    ...[...exporters, "EnvAudit", "Runtime::Result"].map((name) =>
      `require Developer::Dashboard::${name}; Developer::Dashboard::${name}::gone()`
    ),
  ];
  const errors = await perl(home, `map { eval; $@ } '${attempts.join("', '")}'`);
  assert.equal(errors.length, attempts.length);
  for (const error of errors) assert.match(error, /::gone is not part of.* at \(eval.*\n[A-Z]/);
});

testWith(["perl"], "a script's #! line may name any perl, with options", async () => {
  await using home = new Home();
  const lines = { "/absent/perl5.8 -T": "10", "/usr/bin/env perl -w": "01" };
  for (const [line, flags] of Object.entries(lines)) {
    const script = `#!${line}\nuse Developer::Dashboard::JSON; print \${^TAINT}, $^W;`;
    home.writeExecutable("DD/cli/flags", script);
    assert.equal(await home.output(["flags"]), flags);
  }
});
