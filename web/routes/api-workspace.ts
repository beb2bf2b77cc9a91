import type { Route } from "../route.ts";

export const apiWorkspaceRoutes: Route[] = [];
