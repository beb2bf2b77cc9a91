import { Shelf } from "../../runtime/shelf.ts";

export const PROFILE_FILES = new Shelf("sql-dashboard", ".json");
export const QUERY_FILES = new Shelf("sql-dashboard/queries", ".sql");
