import assert from "node:assert/strict";
import * as fc from "fast-check";
import { exists, listFolder, readOwnTextOrNull } from "../../../runtime/files/read.ts";
import { listVersionedFiles, listVersions } from "../../../runtime/files/versions.ts";
import { Home } from "../../support/home.ts";
import { makeProject } from "../../support/projects.ts";
import { sh, worktreesAt } from "./support.ts";

const COMMIT = "git add -A; git commit -qm Work";
const IN_MAIN = 'cd "$HOME/src/shop"';
const SUBMODULE = "git submodule -q update --init; cd part";

/** Each leaves the text `$MARK` in one place only. Those of `STAYS` must stop a removal. */
const GOES = {
  "a commit": `echo $MARK >$MARK; ${COMMIT}`,
  "a stash": "echo $MARK >>README.md; git stash -q",
  "an edited env file": "echo A=$MARK >>.env",
  "a new env file": "mkdir -p web; echo A=$MARK >>web/.env.local",
  "an edited included file": "echo $MARK >>key.pem",
  "a page":
    "mkdir -p .developer-dashboard/dashboards; echo $MARK >.developer-dashboard/dashboards/$MARK",
};
const STAYS = {
  "an edit": "echo $MARK >>README.md",
  "a staged edit, since undone in the file": "echo $MARK >>a; git add a; git show HEAD:a >a",
  "an untracked file": "mkdir -p new; echo $MARK >'new/with space'$MARK",
  "an untracked file that the config hides":
    "git config status.showUntrackedFiles no; echo $MARK >$MARK",
  "an edit behind assume-unchanged": "git update-index --assume-unchanged b; echo $MARK >>b",
  "an edit behind skip-worktree": "git update-index --skip-worktree c; echo $MARK >>c",
  "a commit on no branch":
    "git checkout -q --detach; echo $MARK >$MARK; git add $MARK; git commit -qm Work $MARK",
  "an edit in a submodule": `${SUBMODULE}; echo $MARK >>README.md`,
  "a commit in a submodule":
    `${SUBMODULE}; git checkout -qb $MARK; echo $MARK >$MARK; ${COMMIT}; git checkout -q -`,
  "a file in a submodule that was never fetched": "echo $MARK >unused/$MARK",
  "a clone in an ignored folder":
    `git init -q build/$MARK; cd build/$MARK; echo $MARK >a; ${COMMIT}`,
  "a worktree in an ignored folder":
    "git worktree add -q build/in$MARK; echo $MARK >build/in$MARK/a",
};
const LANDINGS = {
  open: ":",
  merged: `${IN_MAIN}; git merge -q --no-ff -m Merge $BRANCH`,
  squashed: `${IN_MAIN}; git merge -q --squash $BRANCH; git commit -qm Squash`,
  rebased: `${IN_MAIN}; git commit -q --allow-empty -m Other; git cherry-pick main..$BRANCH`,
};

async function makeShop(home: Home) {
  await makeProject(home, "part");
  home.write("src/shop/.gitignore", ".env*\n*.pem\nbuild\n.developer-dashboard\n");
  home.write("src/shop/.worktreeinclude", "*.pem\n");
  for (const file of ["a", "b", "c", ".env", "key.pem"]) home.write(`src/shop/${file}`, "A=1\n");
  home.write("src/shop/long", "1\n2\n3\n4\n5\n6\n7\n8\n9\n");
  await makeProject(home, "src/shop");
  await sh(
    home,
    "src/shop",
    `git submodule -q add "$HOME/part"; git submodule -q add "$HOME/part" unused; ${COMMIT}`,
  );
  return await worktreesAt(home, "src/shop");
}

/** Makes a worktree, lands one commit of it, takes the steps there, and tries to get rid of it. */
async function assertNothingLost(
  home: Home,
  shop,
  branch: string,
  landing: string,
  steps: string[],
  prunes: boolean,
) {
  const { path } = await shop.add(branch);
  const scripts = steps.map((step, index) =>
    `(MARK=mark-${branch}-${index}; ${{ ...GOES, ...STAYS }[step]})`
  );
  await sh(
    home,
    path,
    [`BRANCH=${branch}; echo 1 >${branch}; ${COMMIT}`, `(${LANDINGS[landing]})`, ...scripts].join(
      "\n",
    ),
  );
  const isMerged = landing !== "open" && !steps.includes("a commit");
  const mayGo = steps.every((step) => step in GOES) && (isMerged || !prunes);
  const removed = await shop.remove(path, prunes).catch((error) => {
    assert.match(error.message, /was not removed|no longer merged/);
  });
  assert.equal(!exists(path), mayGo, `${landing}: ${steps}`);
  if (!removed) return;
  assert.equal(removed.branch_deleted, isMerged);
  const versions = listVersionedFiles(shop.runtime).flatMap((file) =>
    listVersions(shop.runtime, file)
  );
  const saved = versions.map(({ path }) => readOwnTextOrNull(path)).join() +
    await sh(home, "src/shop", "git log -p -m --all $(git stash list --format=%H)");
  for (const index of steps.keys()) {
    assert.ok(saved.includes(`mark-${branch}-${index}`), steps[index]);
  }
  assert.ok(saved.includes(`+++ b/${branch}\n`));
}

Deno.test("each kind of work either stops a removal or outlives it", async () => {
  await using home = new Home();
  const shop = await makeShop(home);
  for (const [index, step] of Object.keys({ ...GOES, ...STAYS }).entries()) {
    await assertNothingLost(home, shop, `one${index}`, "squashed", [step], false);
  }
});

Deno.test("no generated state loses a change to remove or prune", async () => {
  await using home = new Home();
  const shop = await makeShop(home);
  let count = 0;
  const states = fc.record({
    landing: fc.constantFrom(...Object.keys(LANDINGS)),
    goes: fc.shuffledSubarray(Object.keys(GOES), { maxLength: 3 }),
    stays: fc.oneof(fc.constant([]), fc.shuffledSubarray(Object.keys(STAYS), { maxLength: 2 })),
    prunes: fc.boolean(),
  });
  const property = fc.asyncProperty(
    states,
    ({ landing, goes, stays, prunes }) =>
      assertNothingLost(home, shop, `try${count++}`, landing, [...goes, ...stays], prunes),
  );
  await fc.assert(property, { seed: 29, numRuns: 20, endOnFailure: true });
});

Deno.test("prune offers what was merged in any way, and nothing that only looks so", async () => {
  await using home = new Home();
  const shop = await makeShop(home);
  const squash = LANDINGS.squashed;
  const edit = (line: number, text: string) =>
    `sed '${line}s/.*/${text}/' long >x; mv x long; ${COMMIT}`;
  const branches = {
    "fast-forward": `echo 1 >ff; ${COMMIT}; ${IN_MAIN}; git merge -q $BRANCH`,
    "squashed-beside-an-edit": `${edit(1, "x")}; (${IN_MAIN}; ${edit(9, "y")}); ${squash}; ${
      edit(1, "later")
    }`,
    "squashed-upstream": `echo 1 >up; ${COMMIT}
      git update-ref refs/remotes/origin/main $(git commit-tree -p HEAD~ -m Squash HEAD^{tree})`,
    "with-work": `echo 1 >work; ${COMMIT}; echo 2 >work; ${squash}`,
    "no-fresh": ":",
    "no-indented-otherwise": `${edit(5, "  z")}; ${IN_MAIN}; ${edit(5, "    z")}`,
    "no-undone": `echo 1 >undone; ${COMMIT}; rm undone; ${COMMIT}`,
    "no-half": `echo 1 >h1; echo 1 >h2; ${COMMIT}; ${IN_MAIN}; echo 1 >h1; ${COMMIT}`,
  };
  for (const [branch, script] of Object.entries(branches)) {
    await sh(home, (await shop.add(branch)).path, `BRANCH=${branch}; ${script}`);
  }
  assert.deepEqual((await shop.merged()).map(({ branch, refusal }) => [branch, refusal]), [
    ["fast-forward", null],
    ["squashed-beside-an-edit", null],
    ["squashed-upstream", null],
    ["with-work", "with-work was not removed: it has 1 uncommitted change (work)."],
  ]);
});

Deno.test("remove copes with a folder that is gone, renamed, locked or written to as it stops", async () => {
  await using home = new Home();
  await makeProject(home, "src/shop");
  const shop = await worktreesAt(home, "src/shop", (path) => {
    if (path.endsWith("busy")) home.write(`${path}/late`, "");
  });
  for (const branch of ["gone", "renamed", "locked", "busy"]) await shop.add(branch);
  await sh(
    home,
    "src",
    "rm -r shop-gone; mv shop-renamed other; touch other/new; git -C shop worktree lock ../shop-locked",
  );
  await assert.rejects(shop.add("gone"), /folder is gone/);
  assert.equal((await shop.remove("gone")).branch_deleted, true);
  await assert.rejects(shop.remove("renamed"), /1 untracked file \(new\)/);
  Deno.removeSync(home.at("src/other/new"));
  assert.equal((await shop.remove("renamed")).path, home.at("src/other"));
  await assert.rejects(shop.remove("locked"), /it is locked/);
  await assert.rejects(shop.remove("busy"), /1 untracked file \(late\)/);
  await assert.rejects(shop.remove("other"), /Choose among busy and locked/);
  assert.deepEqual(listFolder(home.at("src")), ["shop", "shop-busy", "shop-locked"]);
  assert.equal(listFolder(home.at("src/shop/.git/worktrees")).length, 2);
});
