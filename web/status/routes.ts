import { listCollectors } from "../../core/collectors/definitions.ts";
import { formatMetrics } from "../../core/collectors/metrics.ts";
import { summarize } from "../../core/collectors/summary.ts";
import { pageStatus } from "../../core/indicators/page-status.ts";
import type { Indicator } from "../../core/indicators/record.ts";
import { toJson } from "../../runtime/json.ts";
import type { WebContext } from "../context.ts";
import { responseWith, type Route } from "../route.ts";
import { currentIndicators } from "./indicators.ts";

/** The JSON of each list of indicators. A list is replaced when anything in it changes. */
class StatusTexts extends WeakMap<Indicator[], string> {}

function answerStatus(c: WebContext): Response {
  const body = c.env.state.get(StatusTexts).getOrInsertComputed(currentIndicators(c), (list) => {
    return toJson(pageStatus(list), 0);
  });
  return responseWith(body, { "Content-Type": "application/json; charset=utf-8" });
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
