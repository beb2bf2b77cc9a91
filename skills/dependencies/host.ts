import { exists } from "../../runtime/files/read.ts";

export interface Host {
  family: "debian" | "alpine" | "fedora" | "windows" | "darwin" | null;
  isRoot: boolean;
}

const RELEASE_FILES = [
  ["alpine", "/etc/alpine-release"],
  ["debian", "/etc/debian_version"],
  ["fedora", "/etc/fedora-release"],
  ["fedora", "/etc/redhat-release"],
] as const;

export function currentHost(): Host {
  const { os } = Deno.build;
  const family = os === "windows" || os === "darwin"
    ? os
    : RELEASE_FILES.find(([, file]) => exists(file))?.[0] ?? null;
  return { family, isRoot: Deno.uid() === 0 };
}
