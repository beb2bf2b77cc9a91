import { Home } from "../../../tests/support/home.ts";
import type { Figure } from "../figures.ts";
import { startUpFigures } from "../timing.ts";

export default async function contextSuite(): Promise<Figure[]> {
  await using home = new Home();
  const collectors = Array.from(
    { length: 10 },
    (_, n) => ({ name: `check${n}`, command: `seq 500; exit ${n % 2}` }),
  );
  home.writeConfig({ collectors });
  home.write(
    "src/shop/.env",
    Array.from({ length: 20 }, (_, n) => `TOKEN_${n}=secret-${n}`).join("\n"),
  );
  await home.commitAll("src/shop");
  await home.output(["init"]);
  for (const { name } of collectors) await home.output(["collector", "run", name]);
  const work = "context, with 10 collectors and 20 variables";
  return startUpFigures(home, [{ work, args: ["context"], most: 4 }], "src/shop");
}
