import assert from "node:assert/strict";
import { checkNames } from "../../../cli/doctor/names.ts";
import { checkMigration } from "../../../core/doctor/migration.ts";
import { openApp } from "../../support/app.ts";
import { Home } from "../../support/home.ts";

function assertTitles(findings, patterns: RegExp[]) {
  const lines = findings.map(({ title, fix }) => `${title} ${fix}`);
  assert.equal(lines.length, patterns.length, lines.join("\n"));
  patterns.forEach((pattern, index) => assert.match(lines[index], pattern));
}

Deno.test("doctor finds what only the Perl program could run", async () => {
  await using home = new Home();
  home.write(
    "DD/dashboards/old",
    "TITLE: Old\n---\nSTASH: now => time()\n---\nHTML: [% USE DBI %]",
  );
  home.write("DD/dashboards/fine", "TITLE: Fine\n---\nHTML: [% USE date %]");
  home.writeConfig({
    collectors: [{ name: "pages", code: "Developer::Dashboard::PageStore->new->list" }],
  });
  home.write("DD/cli/dd/jq", "use Developer::Dashboard::CLI::Query;");
  home.write("DD/cli/why", "# dashboard upgrade\ndashboard ask why");
  home.write(
    "DD/skills/a/lib/A.pm",
    `Developer::Dashboard::Config->new; Developer::Dashboard::Config->save_global;
     Developer::Dashboard::Folder->mine; Developer::Dashboard::Runtime::Result::stdout('x');
     use Developer::Dashboard::Platform qw(is_windows command_argv_for_path);
     use Developer::Dashboard::JSON 'json_encode'; use Developer::Dashboard::Zipper qw(:DEFAULT);
     # Developer::Dashboard::Auth\n=pod\n\nDeveloper::Dashboard::Prompt\n`,
  );
  assertTitles(checkMigration(await home.runtime()), [
    /"old \(HTML\)", line 1: the directive USE DBI/,
    /STASH of page "old"/,
    /Collector "pages" uses Developer::Dashboard::PageStore.*dashboard page list/,
    /why runs dashboard ask/,
    /A.pm uses Developer::Dashboard::Config::save_global.*edit config.json/,
    /A.pm uses Developer::Dashboard::Platform::command_argv_for_path/,
  ]);
});

Deno.test("a clash of names is mentioned, and the built-in address stays in reach", async () => {
  await using home = new Home();
  home.writeExecutable("DD/cli/status", "echo mine");
  home.writeExecutable("DD/skills/sql/cli/__init__", "echo mine");
  home.write("DD/dashboards/mine", "TITLE: Mine\n---\nHTML: my page");
  const paths = ["/section/system", "/system/metrics", "/system/status", "/system/other"];
  const routes = Object.fromEntries(paths.map((path) => [path, "/app/mine"]));
  home.write("DD/config/routes.json", JSON.stringify(routes));
  assertTitles(await checkNames(await home.runtime()), [
    /dashboard builtin status/,
    /dashboard sql.__init__/,
    /at \/system\/section\/system/,
    /at \/system\/system\/metrics/,
    /\/system\/status to \/app\/mine is hidden/,
  ]);
  await using app = await openApp(home);
  const show = async (path: string) => {
    const response = await app.request(path);
    return [response.status, (await response.text()).includes("my page")];
  };
  assert.deepEqual(await show("/section/system"), [200, true]);
  assert.deepEqual(await show("/system/section/system"), [200, false]);
  assert.deepEqual(await show("/system/metrics"), [200, true]);
  assert.deepEqual(await show("/system/system/metrics"), [200, false]);
  assert.deepEqual(await show("/system/status"), [200, false]);
  home.write("DD/config/routes.json", "{ oops");
  assert.deepEqual(await show("/section/system"), [200, false]);
});
