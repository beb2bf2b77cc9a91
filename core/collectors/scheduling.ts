// Scheduling and editing collectors. It is apart from mod.ts because it loads the cron library.
export { ActiveCollectors } from "./active.ts";
export {
  type Choices,
  choicesOf,
  keysToWrite,
  newCollector,
  withChoices,
} from "./manage/choices.ts";
export {
  addCollector,
  addProjectCollector,
  changeCollector,
  removeCollector,
  setDisabled,
} from "./manage/edit.ts";
export { keyOrigins } from "./manage/entries.ts";
export { configProblem, keyWarnings } from "./problems.ts";
export type { Assignment } from "./job.ts";
export { SchedulerThread } from "./scheduler-thread.ts";
export { loopProblem } from "./timetable.ts";
export { WatchedCollectors } from "./watched.ts";
