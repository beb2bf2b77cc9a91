// Keeps a project's view current. Each refresh runs git, so it ignores collectors' events.
import { keepViewLive, pollWhileVisible, refresher } from "./live-view.ts";

const refreshBoard = refresher("project-board");
const refreshListings = refresher("project-listings");

keepViewLive(refreshBoard, () => Promise.all([refreshBoard(), refreshListings()]));
pollWhileVisible(refreshBoard);
document.addEventListener("dashboard:change", ({ detail }) => {
  if (detail.kind === "process") refreshBoard();
});
addEventListener("focus", refreshListings);
