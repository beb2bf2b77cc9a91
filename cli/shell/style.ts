// The flags that say how a prompt looks, which `shell` hands on to `ps1`.
import { type PromptIndicators, promptIndicators } from "../../core/prompt/indicators.ts";
import type { Runtime } from "../../runtime/types.ts";

const DEFAULT_MAX_AGE = 300;
export const DEFAULT_GIT_WAIT_MS = 200;

export const STYLE_FLAGS = {
  full: { help: "The coloured prompt, with git's state, ports, and the last command's result" },
  "git-wait": {
    help: `How long --full waits for git; ${DEFAULT_GIT_WAIT_MS} by default`,
    value: "MS",
    integer: true,
  },
  color: { help: "Colour each indicator by its status, and yellow once it is stale" },
  "max-age": {
    help: `The age at which an indicator is stale; ${DEFAULT_MAX_AGE} by default`,
    value: "SECONDS",
    integer: true,
  },
  "no-indicators": { help: "Leave the indicators out" },
} as const;

export interface Style {
  mode?: string;
  full?: boolean;
  "git-wait"?: number;
  color?: boolean;
  "max-age"?: number;
  "no-indicators"?: boolean;
}

/** The style as flags again. They are plain words, which need no quotes. */
export function styleWords(style: Style): string[] {
  const names = ["mode", ...Object.keys(STYLE_FLAGS)] as (keyof Style)[];
  return names.flatMap((name) => {
    const value = style[name];
    if (value === undefined || value === false) return [];
    return value === true ? [`--${name}`] : [`--${name}`, String(value)];
  });
}

async function loadSourceReader() {
  return (await import("../../core/collectors/indicators.ts")).indicatorSources;
}

export interface StyledIndicators extends PromptIndicators {
  /** False when the config or the state could not be read, so that a shell must ask again. */
  isSound: boolean;
}

export async function styledIndicators(
  runtime: Runtime,
  style: Style,
  hasStatusLine = false,
): Promise<StyledIndicators> {
  if (style["no-indicators"] || hasStatusLine) return { segments: [], isSound: true };
  const isColoured = style.color && !(style.full && runtime.callerEnv.NO_COLOR);
  const maxAge = isColoured ? style["max-age"] ?? DEFAULT_MAX_AGE : null;
  const extended = style.mode === "extended";
  const indicators = await promptIndicators(runtime, { extended, maxAge }, loadSourceReader);
  return { ...indicators, isSound: indicators.spec !== undefined };
}
