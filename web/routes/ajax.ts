import type { Route } from "../route.ts";

export const ajaxRoutes: Route[] = [];
