import { Home } from "../../../tests/support/home.ts";
import type { Figure } from "../figures.ts";
import { startUpFigures } from "../timing.ts";

export default async function skillSuite(executable?: string): Promise<Figure[]> {
  await using home = new Home(executable);
  home.write("DD/skills/greeter/.env", "VERSION=1.0\n");
  home.writeExecutable("DD/skills/greeter/cli/hello", "#!/bin/sh\necho hello\n");
  return startUpFigures(home, [{ work: "A skill command", args: ["greeter.hello"] }]);
}

export const onPeer = skillSuite;
