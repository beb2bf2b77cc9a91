import { command } from "../frame/command.ts";
import { outputFlag, report } from "../frame/report.ts";

export default command({
  summary: "Install Perl modules for your pages, commands and collectors",
  description: "Runs cpanm into the deepest layer's local folder, and adds to its cpanfile.",
  args: { module: { help: "A module, perhaps with @VERSION or ~VERSION", many: true } },
  flags: { output: outputFlag },
  examples: ["dashboard cpan DBD::SQLite", "dashboard cpan JSON::XS Text::CSV@2.04"],
  needs: ["run"],
  async run({ args, flags }, { runtime, hooks }) {
    const { installModules } = await import("../cpan/install.ts");
    const result = await installModules(runtime, args.module, hooks.env);
    const rows = result.modules.map((name) => [name, result.local_root]);
    report(result, flags.output, () => ({ head: ["Module", "Installed in"], rows }));
  },
});
