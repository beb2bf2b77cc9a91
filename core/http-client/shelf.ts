import { Shelf } from "../sql/shelf.ts";

export const COLLECTION_FILES = new Shelf("api-dashboard", ".json");
