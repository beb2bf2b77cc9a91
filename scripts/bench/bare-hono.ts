// The yardstick for the web service: one route that does nothing, on the loopback port given.
import { Hono } from "hono";

const app = new Hono().get("/", (c) => c.text("ok"));
Deno.serve({ hostname: "127.0.0.1", port: Number(Deno.args[0]), onListen() {} }, app.fetch);
