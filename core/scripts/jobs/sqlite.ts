import { open } from "../../sql/drivers/sqlite.ts";
import { type Ending, runStatements, type Script } from "../../sql/session.ts";
import type { FileTarget } from "../../sql/target.ts";
import type { Result } from "../../sql/types.ts";
import type { JobScene } from "../jobs.ts";

/** Each statement's result is a note, so that it survives a later statement being killed. */
export default async function runSqlite(
  { target, script }: { target: FileTarget; script: Script },
  scene: JobScene<{ results: Result[]; isInTransaction: boolean }>,
): Promise<Ending> {
  const session = open(target);
  try {
    return await runStatements(session, script, (results) => {
      scene.note({ results, isInTransaction: session.isInTransaction() });
    });
  } finally {
    session.close();
  }
}
