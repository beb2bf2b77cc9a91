/** How often the event stream shows that it is alive. The browser counts on it too. */
export const PING_INTERVAL_MS = 15_000;
