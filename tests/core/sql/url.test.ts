import assert from "node:assert/strict";
import { projectDatabase, targetOf } from "../../../core/sql/target.ts";
import { settingsFromUrl } from "../../../core/sql/url.ts";
import { Home } from "../../support/home.ts";

const read = (url) => JSON.parse(JSON.stringify(settingsFromUrl(url)));

Deno.test("database URLs are read as frameworks write them", () => {
  assert.deepEqual(read("postgresql+psycopg://me:p%40ss@db:6543/my%20shop?sslmode=verify-full"), {
    driver: "postgres",
    host: "db",
    port: 6543,
    database: "my shop",
    user: "me",
    password: "p@ss",
    tls: "verify",
  });
  assert.deepEqual(read("mysql2://me:a@b/c#d@[::1]/shop"), {
    driver: "mysql",
    host: "::1",
    database: "shop",
    user: "me",
    password: "a@b/c#d",
  });
  assert.deepEqual(read("postgres:///shop?host=/run/postgresql"), {
    driver: "postgres",
    host: "/run/postgresql",
    database: "shop",
  });
  const files = [
    "sqlite:a.db",
    "sqlite:///a.db",
    "sqlite:////srv/a.db",
    "file:./a.db?mode=ro",
    "file:///srv/a.db",
  ];
  assert.deepEqual(files.map((url) => read(url).file), [
    "a.db",
    "a.db",
    "/srv/a.db",
    "./a.db",
    "/srv/a.db",
  ]);
  for (
    const url of [
      "redis://me:hunter2@db",
      "postgres://me:hunter2@db:port/x",
      "mysql://me:hunter2@db?ssl-mode=x",
    ]
  ) {
    assert.throws(
      () => settingsFromUrl(url),
      (error) => /Cannot use/.test(error.message) && !/hunter2/.test(error.message),
    );
  }
});

Deno.test("a password comes from DATABASE_URL or PGPASSWORD in an env file", async () => {
  await using home = new Home();
  home.write(".env", "DATABASE_URL=postgres://me:hunter2@db/shop\nPGPASSWORD=other");
  const runtime = await home.runtime();
  const settings = projectDatabase(runtime);
  assert.doesNotMatch(JSON.stringify(settings), /hunter2/);
  const passwordOf = (settings) => targetOf(runtime, { name: "x", path: "", settings }).password;
  assert.equal(passwordOf(settings), "hunter2");
  assert.equal(passwordOf({ driver: "postgres", host: "db" }), "other");
  assert.equal(passwordOf({ driver: "mysql", host: "db" }), undefined);
});
