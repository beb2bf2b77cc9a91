import { ConfigFolder } from "../../runtime/config/config-folder.ts";

export const COLLECTION_FILES = new ConfigFolder("api-dashboard", ".json");
export const ENVIRONMENT_FILES = new ConfigFolder("api-environments", ".json");
