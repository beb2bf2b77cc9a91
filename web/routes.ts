import type { Route } from "./route.ts";
import { actionRoutes } from "./routes/actions.ts";
import { ajaxRoutes } from "./routes/ajax.ts";
import { apiWorkspaceRoutes } from "./routes/api-workspace.ts";
import { assetRoutes } from "./routes/assets.ts";
import { customRoute } from "./routes/custom.ts";
import { inspectRoutes } from "./routes/inspect.ts";
import { loginRoutes } from "./routes/login.ts";
import { overviewRoutes } from "./routes/overview.ts";
import { pageRoutes } from "./routes/pages.ts";
import { sqlWorkspaceRoutes } from "./routes/sql-workspace.ts";
import { statusRoutes } from "./routes/status.ts";

/** Every route of the service. The first that matches answers. */
export const ROUTES: Route[] = [
  ...statusRoutes,
  ...overviewRoutes,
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
