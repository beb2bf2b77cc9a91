import { counted } from "../../runtime/text/words.ts";
import { type Reading, type TypeName, TYPES } from "./types.ts";

/** One variable of a schema. Its default and choices are text, as the environment would hold them. */
export interface Variable {
  name: string;
  type: TypeName;
  required: boolean;
  secret: boolean;
  description: string;
  default?: string;
  min?: number | bigint;
  max?: number | bigint;
  min_length?: number;
  max_length?: number;
  choices?: string[];
  environments?: string[];
}

function brokenBounds(variable: Variable, { amount = NaN, length = NaN }: Reading): string[] {
  const { min = NaN, max = NaN, min_length = NaN, max_length = NaN } = variable;
  const unit = variable.type === "list" ? "item" : "character";
  // Any comparison with NaN is false, so an absent bound or measure breaks nothing.
  return [
    amount < min && `be at least ${min}`,
    amount > max && `be at most ${max}`,
    length < min_length && `have at least ${counted(min_length, unit)}`,
    length > max_length && `have at most ${counted(max_length, unit)}`,
  ].filter((rule) => rule !== false);
}

function brokenChoices({ choices, type, secret }: Variable, { items }: Reading): string[] {
  if (!choices) return [];
  const allowed = type === "list" ? choices : choices.flatMap((c) => TYPES[type].read(c)?.items);
  if (items.every((item) => allowed.includes(item))) return [];
  const listed = secret ? "the schema's choices" : choices.join(", ");
  return [type === "list" ? `hold only items among ${listed}` : `be one of ${listed}`];
}

/** The rules that a value breaks, each completing "Must …". None of them quotes the value. */
export function brokenRules(variable: Variable, text: string): string[] {
  const { read, wanted } = TYPES[variable.type];
  const reading = read(text);
  if (!reading) return [`be ${wanted}`];
  return [...brokenBounds(variable, reading), ...brokenChoices(variable, reading)];
}
