// What a request asks of the inspector.
import { LEVELS, type Tier, TIERS } from "../../core/inspect/levels.ts";
import type { Inspection } from "../../core/inspect/inspection.ts";
import { RecentInspections } from "../../core/inspect/cache.ts";
import { UserError } from "../../runtime/errors.ts";
import { isOn } from "../../runtime/json.ts";
import type { WebContext } from "../context.ts";
import { parametersOf } from "../request/parameters.ts";
import { refusal } from "../route.ts";

function choiceOf<T extends string>(
  name: string,
  value: string | undefined,
  choices: readonly T[],
) {
  const chosen = choices.find((choice) => choice === value);
  if (chosen || !value) return chosen;
  throw new UserError(`${name} must be one of ${choices.join(", ")}, not "${value}".`);
}

export async function readRequest(c: WebContext, usualTier: Tier = "standard") {
  const parameters = await parametersOf(c);
  const tier = choiceOf("tier", parameters.tier, TIERS) ?? usualTier;
  const askedLevel = choiceOf("redact", parameters.redact, LEVELS);
  // The parts of an open page must all show one scan, however long it has been open.
  const which = parameters.scan === "latest" ? "latest" : "current";
  return {
    tier,
    askedLevel,
    level: askedLevel ?? "secrets",
    deep: isOn(parameters.deep),
    inspection: () => c.env.state.get(RecentInspections)[which](c.get("runtime"), tier),
  };
}

export function sectionName(c: WebContext, inspection: Inspection): string {
  const name = c.req.param("name") ?? "";
  const problem = inspection.unknown(name);
  if (problem) throw refusal(404, problem);
  return name;
}
