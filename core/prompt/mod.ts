// What `ps1` needs for every prompt, so keep it light.
export { branchAt } from "./branch.ts";
export { type PromptIndicators, promptIndicators } from "./indicators.ts";
export { promptText } from "./line.ts";
export { processesPromptFile } from "./processes-file.ts";
export { paintSegments, type Segment } from "../indicators/prepared/segments.ts";
export { currentTicket, type Ticket, ticketBeforeAsking } from "./ticket.ts";
