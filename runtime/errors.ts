/** A failure that the user can fix. Its message is shown as it is, with no stack trace. */
export class UserError extends Error {
  override name = "UserError";

  /** `nextStep` says what to do about it, and goes on a line of its own. */
  constructor(cause: string, nextStep?: string) {
    super(nextStep ? `${cause}\n${nextStep}` : cause);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The operating system's name for a failure, such as `ENOSPC`. */
export function systemCode(error: unknown): string | undefined {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  return typeof code === "string" ? code : undefined;
}

const NEXT_STEPS: Record<string, string> = {
  EACCES: "Check the owner and permissions of that path.",
  EPERM: "Check the owner and permissions of that path.",
  EROFS: "That file system is read-only: remount it, or use another folder.",
  ENOSPC: "Free some disk space and try again.",
  EDQUOT: "Free some of your disk quota and try again.",
};

/** Explains a user's mistake or a system error. Returns nothing for a bug of ours. */
export function explain(error: unknown): string | undefined {
  if (error instanceof UserError) return error.message;
  const code = systemCode(error);
  if (!code || !/^E[A-Z0-9]+$/.test(code)) return undefined;
  return new UserError(messageOf(error), NEXT_STEPS[code]).message;
}

/** As `explain`, but a bug of ours is thrown on. */
export function explainOrThrow(error: unknown): string {
  const explanation = explain(error);
  if (explanation) return explanation;
  throw error;
}

/** For a place that must go on whatever has failed. */
export function errorText(error: unknown): string {
  return explain(error) ?? messageOf(error);
}

/** The result, or undefined after a `UserError` or a system error. Other errors are thrown. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (explain(error)) return undefined;
    throw error;
  }
}

export function isDiskFull(error: unknown): boolean {
  return ["ENOSPC", "EDQUOT"].includes(systemCode(error) ?? "");
}

/** For what went on without room on the disk, and must still end as a failure. */
export function notStoredError(path: string): UserError {
  return new UserError(`Cannot write ${path}: No space left on device.`, NEXT_STEPS.ENOSPC);
}
