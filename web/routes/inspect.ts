import type { Route } from "../route.ts";

export const inspectRoutes: Route[] = [];
