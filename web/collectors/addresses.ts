export const HISTORY_PATH = "/system/collector";
export const FORM_PATH = "/system/collector/edit";
export const TRY_PATH = "/system/collector/try";

export function historyUrl(name: string, span?: string): string {
  return `${HISTORY_PATH}?${new URLSearchParams(span ? { name, span } : { name })}`;
}

export function formUrl(name: string): string {
  return `${FORM_PATH}?${new URLSearchParams({ name })}`;
}
