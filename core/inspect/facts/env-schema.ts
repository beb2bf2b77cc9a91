import { checkProjectEnv } from "../../envcheck/mod.ts";
import { fact } from "../scan.ts";

/** What `env doctor` finds; nothing where there is no schema. */
export const envResults = fact(async ({ runtime, settings }) => {
  // The system section reports a broken config, in which a schema would also be looked for.
  const check = await checkProjectEnv(runtime).catch((error) => {
    if (error.message !== settings.configError) throw error;
  });
  return check?.results ?? [];
});
