// An OpenAPI 3 or Swagger 2 description as a collection: a request for each operation, in a folder
// for each tag.
import { UserError } from "../../../runtime/errors.ts";
import type { JsonObject } from "../../../runtime/json.ts";
import { joinAddress } from "../address.ts";
import type { Row } from "../model.ts";
import { mapOf, mapsIn, textOf, writeRows } from "../postman/fields.ts";
import { writeUrl } from "../postman/url.ts";
import { authFor } from "./auth.ts";
import { bodyFor, fieldText, swaggerContent } from "./body.ts";
import { Description } from "./description.ts";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

interface Operation {
  path: string;
  method: string;
  /** What all the operations of the path share. */
  shared: JsonObject;
  own: JsonObject;
}

function serverUrl(servers: unknown): string {
  const [{ url, variables } = {}] = mapsIn(servers);
  return textOf(url)
    .replace(/\{([^{}]+)\}/g, (_, name) => textOf(mapOf(mapOf(variables)[name]).default))
    .replace(/\/$/, "");
}

function baseUrlOf({ swagger, servers, schemes, host, basePath }: JsonObject): string {
  if (!swagger) return serverUrl(servers);
  const offered = [schemes ?? "https"].flat();
  const origin = host ? `${offered.includes("https") ? "https" : "http"}://${textOf(host)}` : "";
  return origin + textOf(basePath).replace(/\/$/, "");
}

/** An operation's own parameter replaces the path's of the same name and place. */
function parametersOf(description: Description, { shared, own }: Operation): JsonObject[] {
  const all = [...mapsIn(shared.parameters), ...mapsIn(own.parameters)]
    .map((parameter) => description.resolve(parameter));
  return [
    ...new Map(all.map((parameter) => [`${parameter.in} ${parameter.name}`, parameter])).values(),
  ];
}

/** An optional parameter is there but switched off. A required one with no example is a token. */
function rowFor(description: Description, parameter: JsonObject): Row {
  const key = textOf(parameter.name);
  const enabled = parameter.required === true || parameter.in === "path";
  const value = fieldText(description.example(parameter) ?? (enabled ? `{{${key}}}` : ""));
  const rest = parameter.description ? { description: parameter.description } : {};
  return { key, value, enabled, rest };
}

function urlFor({ path, shared, own }: Operation, rowsIn: (place: string) => Row[]): JsonObject {
  const pathVariables: Row[] = [];
  const template = path.replace(/(\/?)\{([^{}]+)\}(?=(.?))/g, (_, slash, key, after) => {
    const row = rowsIn("path").find((other) => other.key === key) ??
      { key, value: `{{${key}}}`, enabled: true };
    // Postman's `:name` must start a segment, and be a plain word.
    if (!slash || !/^[A-Za-z_][\w-]*$/.test(key) || /[\w-]/.test(after)) return slash + row.value;
    pathVariables.push(row);
    return `/:${key}`;
  });
  const server = serverUrl(own.servers ?? shared.servers);
  const base = (/^https?:/.test(server) ? server : "{{baseUrl}}") + template;
  const params = rowsIn("query");
  return writeUrl({ url: joinAddress({ base, params, hash: "" }), params, pathVariables });
}

function itemFor(description: Description, operation: Operation): JsonObject {
  const { path, method, own } = operation;
  const { root } = description;
  const parameters = parametersOf(description, operation);
  const rowsIn = (place: string) =>
    parameters.filter((parameter) => parameter.in === place)
      .map((parameter) => rowFor(description, parameter));
  const content = root.swagger
    ? swaggerContent(parameters, own.consumes ?? root.consumes)
    : mapOf(description.resolve(own.requestBody).content);
  const { type, body } = bodyFor(description, content) ?? {};
  const cookies = rowsIn("cookie").map((row) => {
    return { ...row, key: "Cookie", value: `${row.key}=${row.value}` };
  });
  const typeRows = type ? [{ key: "Content-Type", value: type, enabled: true }] : [];
  const auth = authFor(description, own.security);
  const request = {
    method: method.toUpperCase(),
    header: writeRows([...typeRows, ...rowsIn("header"), ...cookies]),
    url: urlFor(operation, rowsIn),
    ...(body && { body }),
    ...(auth && { auth }),
    description: textOf(own.description),
  };
  const name = textOf(own.summary).trim() || textOf(own.operationId) || `${request.method} ${path}`;
  return { name, request };
}

function operationsOf(description: Description): Operation[] {
  return Object.entries(mapOf(description.root.paths)).flatMap(([path, written]) => {
    const shared = description.resolve(written);
    return Object.keys(shared)
      .filter((method) => path.startsWith("/") && METHODS.includes(method))
      .map((method) => ({ path, method, shared, own: mapOf(shared[method]) }));
  });
}

export function collectionFromOpenApi(root: JsonObject, source: string) {
  const version = textOf(root.openapi ?? root.swagger);
  if (!(root.swagger ? /^2(\.|$)/ : /^3(\.|$)/).test(version)) {
    throw new UserError(
      `Cannot import ${source}, of version ${version}.`,
      "Use OpenAPI 3 or Swagger 2.",
    );
  }
  const description = new Description(root);
  const tagged = Map.groupBy(operationsOf(description), ({ own }) => textOf([own.tags].flat()[0]));
  const item = [...tagged].flatMap(([name, operations]): JsonObject[] => {
    const items = operations.map((operation) => itemFor(description, operation));
    return name ? [{ name, item: items }] : items;
  });
  const { title, description: about } = mapOf(root.info);
  const baseUrl = baseUrlOf(root).replace(/^\/\//, "https://");
  // A relative address is relative to wherever the file was served, which we cannot know.
  const value = /^https?:/.test(baseUrl) ? baseUrl : `{{origin}}${baseUrl}`;
  const auth = authFor(description, root.security);
  const collection = {
    info: { name: textOf(title), description: textOf(about) },
    ...(auth && { auth }),
    variable: [{ key: "baseUrl", value, type: "string" }],
    item,
  };
  const leftOut = [...description.unresolved].map((reference) => {
    return { where: textOf(title) || source, what: `reference to ${reference}` };
  });
  return { collection, leftOut };
}
