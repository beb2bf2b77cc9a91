import { explain } from "../runtime/errors.ts";
import { leaveLauncher, ROLE_ARGUMENT } from "../runtime/executable/self.ts";
import { dispatch } from "./frame/dispatch.ts";
import { warn } from "./frame/output.ts";

/** A file in `roles/`. The process lives on for as long as the role leaves work pending. */
interface RoleModule {
  default(args: string[]): Promise<void>;
}

const INTERNAL_FAULT_STATUS = 70;

function currentFolder(): string | null {
  try {
    return Deno.cwd();
  } catch {
    return null;
  }
}

function fail(error: unknown): never {
  const explanation = explain(error);
  warn(explanation ?? `This is a fault in dashboard itself:\n${Deno.inspect(error)}`);
  Deno.exit(explanation ? 1 : INTERNAL_FAULT_STATUS);
}

export async function main(args: string[]): Promise<void> {
  try {
    const { lostFolder } = leaveLauncher();
    if (args[0] !== ROLE_ARGUMENT) {
      Deno.exit(await dispatch(args, lostFolder ? null : currentFolder()));
    }
    const role: RoleModule = await import(`./roles/${args[1]}.ts`);
    await role.default(args.slice(2));
  } catch (error) {
    fail(error);
  }
}
