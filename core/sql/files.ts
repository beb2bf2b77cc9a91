import { ConfigFolder } from "../../runtime/config/config-folder.ts";

export const PROFILE_FILES = new ConfigFolder("sql-dashboard", ".json");
export const QUERY_FILES = new ConfigFolder("sql-dashboard/queries", ".sql");
