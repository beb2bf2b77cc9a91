import { listCollectors } from "../../core/collectors/definitions.ts";
import { formatMetrics } from "../../core/collectors/metrics.ts";
import { summarize } from "../../core/collectors/summary.ts";
import { currentIndicators, pageStatus } from "../../core/indicators/page-status.ts";
import type { Indicator } from "../../core/indicators/record.ts";
import { joinBatch } from "../../core/service/batch.ts";
import { toJson } from "../../runtime/json.ts";
import type { WebContext } from "../context.ts";
import { protectedAnswer } from "../middleware/headers.ts";
import type { Route } from "../route.ts";

const answerJson = protectedAnswer({ "content-type": "application/json; charset=utf-8" });
const bodies = new WeakMap<Indicator[], string>();

async function answerStatus(c: WebContext): Promise<Response> {
  await joinBatch();
  const indicators = currentIndicators(c.get("runtime"), c.env.service.config());
  const body = bodies.get(indicators) ?? toJson(pageStatus(indicators), 0);
  bodies.set(indicators, body);
  return answerJson(body);
}

function answerMetrics(c: WebContext): Response {
  const { runtime } = c.var;
  const collectors = listCollectors(runtime, c.env.service.config());
  const body = formatMetrics(collectors.map((collector) => summarize(runtime, collector, 1)));
  return c.body(body, 200, { "Content-Type": "text/plain; version=0.0.4; charset=utf-8" });
}

export const statusRoutes: Route[] = [
  { methods: ["GET"], path: "/system/status", access: "viewer", handle: answerStatus },
  { methods: ["GET"], path: "/system/metrics", access: "viewer", handle: answerMetrics },
];
