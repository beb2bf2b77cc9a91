import {
  addUser,
  checkUsername,
  listUsers,
  removeUser,
  type User,
  USER_ROLES,
  writableUserFile,
} from "../../core/auth/users.ts";
import { UserError } from "../../runtime/errors.ts";
import { exists } from "../../runtime/files/read.ts";
import { listVersions } from "../../runtime/files/versions.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { reportReplaced } from "../frame/replaced.ts";
import { outputFlag, report } from "../frame/report.ts";
import { readNewPassword } from "../frame/secret.ts";
import type { Table } from "../frame/table.ts";

function userTable(users: User[]): Table {
  return {
    head: ["User", "Role", "After logout", "Updated"],
    rows: users.map(({ username, role, keep, updated_at }) => {
      return [username, role, keep ? "kept" : "deleted", updated_at];
    }),
    empty: "There are no users, so only this machine can use the web service.",
  };
}

export default command({
  summary: "Manage who may log in from other machines and accounts",
  subcommands: {
    "add-user": command({
      summary: "Add a user, or give one a new password",
      description: "Without PASSWORD it asks for one, or reads one line of standard input, " +
        "which keeps it out of your shell's history.",
      args: {
        name: { help: "Letters, digits, dots, dashes and underscores" },
        password: { help: "Eight characters or more", optional: true },
      },
      flags: {
        role: {
          help: "A helper can edit and run code, and is the default; a viewer only looks",
          value: "ROLE",
          choices: USER_ROLES,
        },
        keep: { help: "Keep the user after they log out, which is the default" },
        "no-keep": { help: "Make a one-visit account, which logging out deletes" },
        output: outputFlag,
      },
      examples: [
        "dashboard auth add-user guest",
        "dashboard auth add-user wall --role viewer",
      ],
      needs: ["write", "net"],
      async run({ args: { name, password }, flags }, { runtime }) {
        checkUsername(name);
        if (flags.keep && flags["no-keep"]) {
          throw new UserError("Use --keep or --no-keep, not both.");
        }
        const keep = !flags["no-keep"];
        const role = flags.role ?? "helper";
        const file = writableUserFile(runtime, name);
        const wasThere = exists(file);
        const user = await addUser(runtime, name, password ?? readNewPassword(), role, { keep });
        const [old] = listVersions(runtime, file);
        if (wasThere) reportReplaced(`Replaced the user "${name}".`, file, old);
        report(user, flags.output, () => userTable([user]));
        await (await import("../doctor/exposure.ts")).adviseOnSharing(runtime);
      },
    }),
    "list-users": command({
      summary: "List the users of all layers",
      flags: { output: outputFlag },
      examples: ["dashboard auth list-users"],
      run({ flags }, { runtime }) {
        const users = listUsers(runtime);
        report(users, flags.output, () => userTable(users));
      },
    }),
    "remove-user": command({
      summary: "Remove a user and end their sessions",
      args: {
        name: {
          help: "The user",
          complete: (runtime: Runtime) => listUsers(runtime).map((user) => user.username),
        },
      },
      flags: { output: outputFlag },
      examples: ["dashboard auth remove-user guest"],
      needs: ["write"],
      run({ args: { name }, flags }, { runtime }) {
        if (!removeUser(runtime, name)) {
          const nextStep = "List the users with: dashboard auth list-users";
          throw new UserError(`There is no user "${name}".`, nextStep);
        }
        report({ removed: name }, flags.output);
      },
    }),
  },
});
