export const DEFAULT_TIMEOUT_SECONDS = 30;
export const MAX_TIMEOUT_SECONDS = 86_400;
export const DEFAULT_SIZE_MB = 10;
export const DEFAULT_SCRIPT_TIMEOUT_SECONDS = 30;

/** What a browser may be handed. The command takes any limit. */
export const MAX_PREVIEW_MB = 50;
