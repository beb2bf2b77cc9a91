import { getMimeType } from "hono/utils/mime";
import { findPublicFile, type PublicKind } from "../../core/pages/public-files.ts";
import { shippedPath } from "../../runtime/executable/assets.ts";
import { isFile } from "../../runtime/files/read.ts";
import { isPlainName } from "../../runtime/path.ts";
import type { WebContext } from "../context.ts";
import { refusal, type Route } from "../route.ts";
import { browserAssetPath } from "./built.ts";

const TYPE_OF_KIND: Partial<Record<PublicKind, string>> = {
  js: "application/javascript; charset=utf-8",
  css: "text/css; charset=utf-8",
};

async function sendFile(c: WebContext, path: string | null, type?: string): Promise<Response> {
  if (!path || !isFile(path)) throw refusal(404, `There is no file at ${c.req.path}.`);
  const headers = { "Content-Type": type ?? getMimeType(path) ?? "application/octet-stream" };
  // A HEAD response's body is never read, so the file would stay open.
  return c.body(c.req.raw.method === "HEAD" ? "" : (await Deno.open(path)).readable, 200, headers);
}

/** A built script or stylesheet. */
function built(name: string): string | null {
  return isPlainName(name) ? browserAssetPath(name) : null;
}

function builtIn(path: string, file: string): Route {
  return { methods: ["GET"], path, access: "viewer", handle: (c) => sendFile(c, built(file)) };
}

function usersFiles(kind: PublicKind): Route {
  return {
    methods: ["GET"],
    path: `/${kind}/:name{.+}`,
    access: "viewer",
    handle(c) {
      const name = c.req.param("name")!;
      // A copy of htmx that the user already had stays the one that their pages get.
      const fallback = kind === "js" && name === "htmx.js" ? built(name) : null;
      return sendFile(
        c,
        findPublicFile(c.get("runtime"), kind, name) ?? fallback,
        TYPE_OF_KIND[kind],
      );
    },
  };
}

const FAVICON = shippedPath("web/assets/favicon.svg");

export const assetRoutes: Route[] = [
  {
    methods: ["GET"],
    path: "/system/assets/:name",
    access: "public",
    handle: (c) => sendFile(c, built(c.req.param("name")!)),
  },
  {
    methods: ["GET"],
    path: "/favicon.ico",
    access: "public",
    handle: (c) =>
      sendFile(c, findPublicFile(c.get("runtime"), "others", "favicon.ico") ?? FAVICON),
  },
  builtIn("/js/jquery.js", "jquery.js"),
  builtIn("/js/jquery-4.0.0.min.js", "jquery.js"),
  {
    methods: ["GET"],
    path: "/loading.webp",
    access: "viewer",
    handle: (c) => c.body("", 200, { "Content-Type": "image/webp" }),
  },
  usersFiles("js"),
  usersFiles("css"),
  usersFiles("others"),
];
