// Keeps a project's view current. Each refresh runs git, so it follows the clock and not the events.
import { keepViewLive, pollWhileVisible, refresher } from "./live-view.ts";

const refreshBoard = refresher("project-board");
const refreshSurroundings = refresher("project-surroundings");

keepViewLive(refreshBoard, () => Promise.all([refreshBoard(), refreshSurroundings()]));
pollWhileVisible(refreshBoard);
addEventListener("focus", refreshSurroundings);
