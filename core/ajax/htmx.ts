/** What htmx says about a request that it made. Pages get null for any other request. */
export interface HtmxDetails {
  boosted: boolean;
  currentUrl: string | null;
  /** The path, query and fragment of `currentUrl`; null if that is on another origin. */
  currentUrlAbsPath: string | null;
  historyRestoreRequest: boolean;
  prompt: string | null;
  target: string | null;
  trigger: string | null;
  triggerName: string | null;
  /** From the event-header extension. */
  triggeringEvent: unknown;
}
