// What users' code is told about a web request.

export interface Upload {
  field: string;
  name: string;
  type: string;
  size: number;
  path: string;
}

export interface RequestDetails {
  method: string;
  contentType: string;
  /** Null for a form. */
  body: string | null;
  uploads: Upload[];
}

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
