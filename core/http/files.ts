import { Shelf } from "../../runtime/config/config-folder.ts";

export const COLLECTION_FILES = new Shelf("api-dashboard", ".json");
