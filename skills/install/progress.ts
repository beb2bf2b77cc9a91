import type { Step } from "../dependencies/step.ts";
import type { Source } from "../source.ts";

/** Follows an install as it goes. */
export interface Progress {
  fetching(source: Source): void;
  /** `waiting` are the steps that will follow it. */
  started(step: Step, waiting: Step[]): void;
  printed(text: string): void;
  ended(step: Step, succeeded: boolean): void;
  /** Something that the user should know, terminal or not. */
  note(text: string): void;
}
