// A collection whose scripts use what real ones do. What they work out goes on the wire.
import { rows, scripts } from "../support.ts";

function item(name, path, code, more = {}) {
  return { name, request: { url: `{{baseUrl}}${path}`, ...more }, event: scripts(code) };
}

function trail(level) {
  const add = `pm.globals.set("trail", (pm.globals.get("trail") ?? "") + "${level}");`;
  return { prerequest: add, test: `pm.test("${level} ran for " + pm.info.requestName, () => {});` };
}

const SCOPES = item(
  "scopes",
  "/{{a}}/{{b}}/{{c}}/{{row}}/{{seen}}/{{list}}/{{null}}/{{undefined}}/",
  {
    prerequest: `
    pm.globals.set("a", "global");
    pm.collectionVariables.set("a", "collection");
    pm.collectionVariables.set("b", "collection");
    pm.environment.set("b", "environment");
    pm.environment.set("row", "environment");
    pm.environment.set("c", "environment");
    pm.variables.set("c", "local");
    pm.variables.set("list", [1, 2]);
    pm.environment.set("null", null);
    pm.environment.set("undefined", undefined);
    const position = [pm.info.iteration, pm.info.iterationCount];
    pm.variables.set("seen", [typeof pm.iterationData.get("n"), data.row, ...position]);`,
    test: `
    pm.test(pm.environment.get("null") + " " + pm.environment.get("undefined"), () => {});
    pm.environment.unset("b");
    pm.test("unset " + pm.variables.get("b") + " " + pm.environment.name, () => {});`,
  },
);

const OLDER = item("older names", "/orders?old={{old}}", {
  prerequest: `postman.setEnvironmentVariable("old", environment.scope + request.method);`,
  test: `
    tests["status"] = responseCode.code === 200;
    tests["body"] = responseBody.has("Teapot");
    tests["header " + postman.getResponseHeader("X-Trace")] = responseTime >= 0;
    tests["fails"] = false;
    undeclared = "shared";`,
});

const LIBRARIES = item("libraries", "/echo?made={{made}}", {
  prerequest: `
    const made = [
      CryptoJS.HmacSHA256("text", "key").toString(),
      require("crypto-js").MD5("text"),
      require("moment").utc(0).add(1, "day").format("YYYY-MM-DD"),
      _.sum([1, 2]) + require("lodash").camelCase("a b"),
      require("uuid").v4().length,
      xml2Json("<a><b>c</b></a>").a.b,
      require("cheerio").load("<p>d</p>")("p").text(),
      tv4.validate(1, { type: "string" }),
      new (require("ajv"))().validate({ type: "number" }, 1),
      require("csv-parse/lib/sync")("e,f")[0][1],
      atob(btoa("g")) + Buffer.from("h").toString("hex"),
      require("querystring").stringify({ i: 1 }) + require("url").parse("http://j.example").host,
      typeof undeclared,
    ];
    pm.variables.set("made", made.join("_"));`,
});

const CHANGES = item("changes its request", "/echo?drop=1&keep={{scope}}", {
  prerequest: `
    pm.request.headers.add({ key: "X-Added", value: "{{scope}}" });
    pm.request.headers.remove("X-Dropped");
    pm.request.url.removeQueryParams("drop");
    pm.request.url.addQueryParams("added=1");
    pm.request.method = "PUT";
    pm.request.body.update(pm.request.body.raw.toUpperCase() + "{{scope}}");`,
  test: `
    const { url, headers, body } = pm.request;
    pm.test([url.getPathWithQuery(), headers.get("X-Added"), body.raw].join(), () => {});`,
}, { method: "POST", header: rows({ "X-Dropped": "1" }), body: { mode: "raw", raw: "text" } });

/** Scripts put plain values where Postman keeps objects of its own. */
const ASSIGNMENTS = [
  'pm.request.url.query = "signed=a%20b&bare"',
  'pm.request.url.query = { signed: "1" }',
  'pm.request.url.path = "/other/path"',
  'pm.request.url.host = [pm.variables.get("baseUrl") + "/base"]; pm.request.url.path = [""]',
  'pm.request.body = "new"',
  "pm.request.body.raw = { list: [1, 2] }",
  'pm.request.headers.add({ key: "X-List", value: ["a", "b"] })',
].map((prerequest) => {
  const request = { method: "POST", body: { mode: "raw", raw: "old" } };
  return item(prerequest, "/echo?old=1", { prerequest }, request);
});

const ASSERTIONS = item("assertions", "/orders", {
  test: `
    pm.test("chains", () => pm.response.to.be.ok.and.have.header("x-trace", "abc"));
    pm.test("path", () => pm.response.to.have.jsonBody("orders[0].paid", true));
    pm.test("schema", () => pm.response.to.have.jsonSchema({ required: ["absent"] }));
    pm.test("size " + pm.response.responseSize + pm.response.status, () => {});
    pm.test("differs", () => pm.expect(pm.response.json().orders).to.have.lengthOf(2));
    pm.test.skip("skipped", () => {});
    pm.test("later", (done) => setTimeout(done, 1));`,
});

const SENDS = item("sends its own", "/echo?got={{got}}", {
  prerequest: `
    const url = pm.variables.get("baseUrl");
    const body = { mode: "urlencoded", urlencoded: [{ key: "a", value: "b c" }] };
    pm.sendRequest({ url: url + "/reflect", method: "POST", header: { "X-Own": "1" }, body }, (_, first) => {
      pm.sendRequest(url + "/cookies?set=session=1", (error, second) => {
        pm.variables.set("got", [first.json().headers["x-own"], error, second.code].join("-"));
      });
    });`,
  test: `pm.test("cookie " + pm.cookies.get("session"), () => {});`,
});

const JUMPS = [
  item("repeats", "/repeat", {
    test: `
      const count = (pm.variables.get("count") ?? 0) + 1;
      pm.variables.set("count", count % 3);
      postman.setNextRequest(count < 3 ? "repeats" : "skips itself");`,
  }),
  item("jumped over", "/jumped-over", {}),
  item("skips itself", "/skipped", { prerequest: "pm.execution.skipRequest();" }),
  item("ends", "/end", { test: "pm.execution.setNextRequest(null);" }),
  item("after the end", "/after-the-end", {}),
];

export const SCRIPT_COLLECTION = {
  event: scripts(trail("C")),
  item: [
    {
      name: "folder",
      event: scripts(trail("F")),
      item: [item("levels", "/{{trail}}", trail("R"))],
    },
    ...[SCOPES, OLDER, LIBRARIES, CHANGES, ...ASSIGNMENTS, ASSERTIONS, SENDS, ...JUMPS],
  ],
};
