// What `ps1` needs for every prompt, so keep it light.
export { branchAt } from "./branch.ts";
export { type PromptIndicators, promptIndicators } from "./indicators.ts";
export { promptText } from "./line.ts";
export { paintSegments, type Segment } from "./segments.ts";
export { currentTicket } from "./ticket.ts";
