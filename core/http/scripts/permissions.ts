const PERMISSIONS = ["read", "write", "env", "run", "net", "sys", "ffi", "import"] as const;

/** For good, in this thread. Revoking works the same in both forms of the executable. */
export function dropAllPermissions(): void {
  for (const name of PERMISSIONS) Deno.permissions.revokeSync({ name });
}
