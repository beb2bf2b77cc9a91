/** Orders text by code unit; `localeCompare` would load `Intl`, which doubles start-up time. */
export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  return left < right ? -1 : 1;
}
