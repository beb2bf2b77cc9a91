import { ajaxRoutes } from "./ajax/routes.ts";
import { assetRoutes } from "./assets/routes.ts";
import { collectorRoutes } from "./collectors/routes.ts";
import { apiWorkspaceRoutes } from "./http/routes.ts";
import { inspectRoutes } from "./inspect/routes.ts";
import { loginRoutes } from "./login/routes.ts";
import { logRoutes } from "./logs/routes.ts";
import { overviewRoutes } from "./overview/routes.ts";
import { actionRoutes } from "./pages/action-routes.ts";
import { customRoute } from "./pages/custom-route.ts";
import { pageRoutes } from "./pages/routes.ts";
import { processRoutes } from "./processes/routes.ts";
import { projectRoutes } from "./projects/routes.ts";
import type { Route } from "./route.ts";
import { sqlWorkspaceRoutes } from "./sql/routes.ts";
import { statusRoutes } from "./status/routes.ts";
import { worktreeRoutes } from "./worktrees/routes.ts";

/** Every route of the service. The first that matches responds. */
export const ROUTES: Route[] = [
  ...statusRoutes,
  ...overviewRoutes,
  ...collectorRoutes,
  ...projectRoutes,
  ...processRoutes,
  ...worktreeRoutes,
  ...logRoutes,
  ...inspectRoutes,
  ...apiWorkspaceRoutes,
  ...sqlWorkspaceRoutes,
  ...ajaxRoutes,
  ...actionRoutes,
  ...pageRoutes,
  ...loginRoutes,
  ...assetRoutes,
  customRoute,
];
