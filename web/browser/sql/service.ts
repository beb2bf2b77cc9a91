import { call, type CallOptions } from "../workspace/call.ts";

/** Calls one of the workspace's routes. `query` must hold nothing secret. */
export function ask<Answer>(
  route: string,
  { query, ...options }: CallOptions & { query?: Record<string, string> } = {},
): Promise<Answer> {
  return call(`/system/sql/${route}${query ? `?${new URLSearchParams(query)}` : ""}`, options);
}
