import { Shelf } from "../../runtime/config/config-folder.ts";

export const PROFILE_FILES = new Shelf("sql-dashboard", ".json");
export const QUERY_FILES = new Shelf("sql-dashboard/queries", ".sql");
