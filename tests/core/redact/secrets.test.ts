import assert from "node:assert/strict";
import {
  looksSecret,
  maskCredentials,
  secretsOf,
  valueMasker,
} from "../../../core/redact/secrets.ts";

Deno.test("names that hold secrets are told from those that do not", () => {
  const secret = "GITHUB_TOKEN PGPASSWORD MYSQL_PWD api_key authToken AWS_SECRET_ACCESS_KEY " +
    "npm_config__auth DB_PASS SENTRY_DSN SLACK_WEBHOOK_URL GOOGLE_APPLICATION_CREDENTIALS";
  const plain = "PATH PWD OLDPWD SSH_AUTH_SOCK KEYBOARD GIT_AUTHOR_NAME TOKENIZERS_PARALLELISM " +
    "PASSWORD_FILE AWS_REGION COMPASS";
  assert.deepEqual(secret.split(" ").filter((name) => !looksSecret(name)), []);
  assert.deepEqual(plain.split(" ").filter(looksSecret), []);
});

Deno.test("credentials inside a value are masked, and the rest is kept", () => {
  const cases = {
    "postgres://ann:p@ss/w@db.test:5432/shop": "postgres://[REDACTED]@db.test:5432/shop",
    "https://abc123@git.test/a.git": "https://[REDACTED]@git.test/a.git",
    "redis://:hunter2@cache.test": "redis://[REDACTED]@cache.test",
    "ann:hunter2@proxy.test:3128": "[REDACTED]@proxy.test:3128",
    "https://a.test/?page=2&access_token=abc&x=1":
      "https://a.test/?page=2&access_token=[REDACTED]&x=1",
    "Server=db;Password=two;Port=1": "Server=db;Password=[REDACTED];Port=1",
    "curl -H 'Authorization: Basic YTpi' -u a:b":
      "curl -H 'Authorization: [REDACTED]' -u [REDACTED]",
    "run --api-key abc --port 80": "run --api-key [REDACTED] --port 80",
    "mysql -h db -phunter2": "mysql -h db -p[REDACTED]",
    '{"password": "a b", "n": 1}': '{"password": [REDACTED], "n": 1}',
    [`use ghp_${"a".repeat(36)}.`]: "use [REDACTED].",
    "-----BEGIN RSA PRIVATE KEY-----\nabc\n-----END RSA PRIVATE KEY-----": "[REDACTED]",
  };
  for (const [text, masked] of Object.entries(cases)) assert.equal(maskCredentials(text), masked);
  const harmless = [
    "git@git.test:team/shop.git",
    "ssh://git@git.test/team/shop.git",
    "http://registry.test:4873/@scope/name",
    "/usr/bin:/opt/node@20/bin",
  ];
  for (const text of harmless) assert.equal(maskCredentials(text), text);
});

Deno.test("a known secret is masked in every spelling", () => {
  const mask = valueMasker(secretsOf([["API_KEY", 'a b&"c"d'], ["DB", "pg://ann:s%40fe99@db"]]));
  assert.equal(mask('x a b&"c"d a%20b%26%22c%22d'), "x [REDACTED] [REDACTED]");
  assert.equal(mask("ann typed s@fe99"), "ann typed [REDACTED]");
});

Deno.test("an empty, tiny or yes-or-no secret shreds no other text", () => {
  const mask = valueMasker(["", " ", "a", "1", "true", "us", "18", "RED"]);
  const text = "a path /usr/local is true in 18.1 [REDACTED]";
  assert.equal(mask(text), text);
  assert.equal(mask("pin us"), "pin [REDACTED]");
});
