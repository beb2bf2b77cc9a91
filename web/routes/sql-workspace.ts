import type { Route } from "../route.ts";

export const sqlWorkspaceRoutes: Route[] = [];
