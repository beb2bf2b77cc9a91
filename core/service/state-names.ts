/** A folder name for any collector's or indicator's name. Ordinary names stay as they are. */
export function folderNameFor(name: string): string {
  if (name === "") return "%";
  // deno-lint-ignore no-control-regex
  const unsafe = Deno.build.os === "windows" ? /^\.|[%\\/\x00-\x1f<>:"|?*]/g : /^\.|[%\\/\0]/g;
  return name.replace(unsafe, (sign) => `%${sign.charCodeAt(0).toString(16).padStart(2, "0")}`);
}
