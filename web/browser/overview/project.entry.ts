// Keeps a project's view current. Each refresh runs git, so it ignores collectors' events.
import { keepViewLive, pollWhileVisible, refresher } from "./live-view.ts";

const refreshBoard = refresher("project-board");
const refreshSurroundings = refresher("project-surroundings");

keepViewLive(refreshBoard, () => Promise.all([refreshBoard(), refreshSurroundings()]));
pollWhileVisible(refreshBoard);
document.addEventListener("dashboard:change", ({ detail }) => {
  if (detail.kind === "process") refreshBoard();
});
addEventListener("focus", refreshSurroundings);
