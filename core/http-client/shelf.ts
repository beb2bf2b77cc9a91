import { Shelf } from "../../runtime/shelf.ts";

export const COLLECTION_FILES = new Shelf("api-dashboard", ".json");
