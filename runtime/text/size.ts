const UNITS = ["B", "KiB", "MiB", "GiB", "TiB"];

/** The unit that suits a number of bytes, and a function that converts bytes to it. */
export function sizeScale(bytes: number): { unit: string; convert(bytes: number): number } {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return { unit: UNITS[power], convert: (count) => Number((count / 1024 ** power).toFixed(1)) };
}

/** A number of bytes for people: `512 B`, `1.5 KiB`. */
export function formatSize(bytes: number): string {
  const { unit, convert } = sizeScale(bytes);
  return `${convert(bytes)} ${unit}`;
}
