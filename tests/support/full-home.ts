// A home with one of everything that dashboard stores, each written by dashboard itself.
import assert from "node:assert/strict";
import { shell } from "./confined-homes.ts";
import type { Home } from "./home.ts";
import { eventually } from "./wait.ts";

const NOTES = "TITLE: Notes\n---\nSTASH: n => 2\n---\nHTML: <p>[% n * 21 %] notes</p>\n";
const CLOCK = `TITLE: Clock
---
LANG: ts
---
HTML: <p>[% hour %] o'clock</p>
---
CODE1: Ajax({ file: "chime", code: () => print("ding") });
return { hour: 3 * 4 };
`;
const COLLECTION = {
  info: {
    name: "Shop",
    schema: "https://schema.getpostman.com/json/collection/v2.1.0/collection.json",
  },
  item: [{ name: "Status", request: { method: "GET", url: "{{base}}/system/status" } }],
};

const ENVIRONMENT = { name: "Staging", values: [{ key: "base", value: "http://127.0.0.1:9" }] };

/** The checkouts of the home's projects, which a release's folder does not hold. */
export const PROJECTS = `
mkdir -p src/app src/old && git init -q src/app && git init -q src/old
echo 'worker: echo at work; sleep 300' >src/app/Procfile
`;

const COMMANDS = `
dashboard init
mkdir -p docs shop src/oak/cli src/oak/dashboards
dashboard path add docs ~/docs
dashboard file add todo ~/docs/todo.md
dashboard trust ~/shop
dashboard auth add-user guest 'long enough'
dashboard auth add-user wall 'long enough' --role viewer
dashboard api add --key robot --secret 'tin heart' --route /ajax/chime
dashboard indicator set backup 'Last backup' BAK ok
dashboard collector run depth
echo 7 | dashboard collector write-result nightly 3
dashboard inspect --section project --redact paranoid -o json
cd src/oak
echo VERSION=1.0 >.env
printf '#!/bin/sh\\necho acorn\\n' >cli/say && chmod +x cli/say
printf 'TITLE: Oak\\n---\\nHTML: <p>An oak</p>\\n' >dashboards/index
git init -q -b main && git add -A
git -c user.name=Test -c user.email=test@example.test commit -qm Release
cd && dashboard skills install ~/src/oak
dashboard auth add-user stays 'long enough' --keep
dashboard link add Wiki https://wiki.example.test --group Team
dashboard collector add queue --format nagios --cron '0 3 * * *' \\
  --command "echo 'WARNING: long | jobs=9;5;20'; exit 1"
dashboard collector run queue
dashboard collector set queue --fail-after 2
echo '# Plan A' | dashboard page save draft
echo '# Plan B' | dashboard page save draft
dashboard page rename draft plan
echo '# Gone for now' | dashboard page save gone && dashboard page delete gone
echo '${JSON.stringify(ENVIRONMENT)}' >staging.json && dashboard http import staging.json
${PROJECTS}
dashboard projects watch src/app
dashboard projects hide src/old
`;

export async function call(url: string, method = "GET", body?: object): Promise<string> {
  const response = await fetch(url, { method, body: body && JSON.stringify(body) });
  const text = await response.text();
  assert.equal(response.status, 200, `${method} ${url}: ${text}`);
  return text;
}

async function useWorkspaces(url: string): Promise<void> {
  const settings = { driver: "sqlite", file: ":memory:" };
  await call(`${url}/system/sql/profiles`, "POST", { name: "pad", settings });
  await call(`${url}/system/sql/query?name=answer`, "PUT", { sql: "SELECT 42 AS answer" });
  await call(`${url}/system/sql/run`, "POST", { profile: "pad", sql: "SELECT 1" });
}

/** Leaves the service running, and gives its address. */
export async function populateHome(home: Home): Promise<string> {
  const depth = { name: "depth", command: "echo 12", interval: 1, indicator: { icon: "DEP" } };
  const config = JSON.stringify({ collectors: [depth] }, null, 2);
  const folder = ".developer-dashboard/config";
  await shell(home, `umask 077; mkdir -p ${folder}; cat >${folder}/config.json`, config);
  await shell(home, COMMANDS);
  await home.output(["page", "save", "notes"], { input: NOTES });
  await home.output(["page", "save", "clock"], { input: CLOCK });
  await shell(home, "cat >shop.json; dashboard http import shop.json", JSON.stringify(COLLECTION));
  const url = await home.serve();
  await call(`${url}/app/clock`);
  await useWorkspaces(url);
  await shell(home, "cd src/app; dashboard up && dashboard down");
  const runs = () => home.json(["collector", "history", "depth"]);
  await eventually("the collector has run by itself", async () => (await runs()).length > 1);
  return url;
}
