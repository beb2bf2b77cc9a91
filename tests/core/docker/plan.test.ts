import assert from "node:assert/strict";
import { planCompose } from "../../../core/docker/plan.ts";
import { readRequest } from "../../../core/docker/request.ts";
import { Home } from "../../support/home.ts";

/** The folder in which Compose would run, and its arguments. */
async function planned(home, cwd, line) {
  const plan = await planCompose(await home.runtime(cwd), readRequest(line.split(" ")));
  return `${plan.project_root}: ${plan.command.slice(2).join(" ")}`.replaceAll(`${home.path}/`, "");
}

function shopWith(home, ...files) {
  for (const file of [".git/HEAD", "src/readme", ...files]) home.write(`shop/${file}`, "");
}

Deno.test("the nearest project gives one base file and its override", async () => {
  await using home = new Home();
  shopWith(home, "compose.yml", "compose.yaml", "docker-compose.override.yml", "db/compose.yml");
  const files = "-f shop/compose.yaml -f shop/docker-compose.override.yml";
  assert.equal(await planned(home, "shop/src", "up"), `shop: ${files} up`);
  assert.equal(
    await planned(home, "shop/db", "down -v"),
    "shop/db: -f shop/db/compose.yml down -v",
  );
});

Deno.test("-f and COMPOSE_FILE replace the search, and the first file sets the folder", async () => {
  await using home = new Home();
  shopWith(home, "compose.yaml", "compose.override.yaml", "ops/a.yml", "b.yml");
  assert.equal(
    await planned(home, "shop", "-fops/a.yml --file=absent --env-file e -p x logs -f web"),
    "shop/ops: -f shop/ops/a.yml -f shop/absent --env-file shop/e -p x logs -f web",
  );
  assert.equal(
    await planned(home, "shop", "-f ops/a.yml --project-directory src up"),
    "shop/src: -f shop/ops/a.yml --project-directory shop/src up",
  );
  home.write("shop/.env", "COMPOSE_PATH_SEPARATOR=,\nCOMPOSE_FILE=b.yml,ops/a.yml\n");
  for (const [cwd, line] of [["shop", "up"], ["shop/src", "up"], [".", "--project shop up"]]) {
    assert.equal(await planned(home, cwd, line), "shop: -f shop/b.yml -f shop/ops/a.yml up", cwd);
  }
  home.env.COMPOSE_FILE = "compose.yaml";
  assert.equal(await planned(home, "shop", "up"), "shop: -f shop/compose.yaml up");
});

Deno.test("what follows the service in run and exec is the container's", () => {
  const line = "-p run run --mode a -itu root -e X=1 --name=n --mode b web tool --mode c --dry-run";
  const { mode, dryRun, rest, containerCommand } = readRequest(line.split(" "));
  assert.deepEqual([mode, dryRun], [["a", "b"], false]);
  assert.equal(rest.join(" "), "-p run run -itu root -e X=1 --name=n web");
  assert.equal(containerCommand.join(" "), "tool --mode c --dry-run");
});
