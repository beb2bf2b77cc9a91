// Scheduling collectors. It is apart from mod.ts because it loads the cron library.
export { ActiveCollectors } from "./active.ts";
export { addCollector } from "./add.ts";
export type { Assignment } from "./job.ts";
export { SchedulerThread } from "./scheduler-thread.ts";
export { loopProblem } from "./timetable.ts";
export { WatchedCollectors } from "./watched.ts";
