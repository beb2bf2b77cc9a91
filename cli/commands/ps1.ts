import {
  branchAt,
  currentTicket,
  paintSegments,
  type PromptIndicators,
  promptIndicators,
  promptText,
  type Segment,
} from "../../core/prompt/mod.ts";
import { attempt } from "../../runtime/errors.ts";
import { realPath } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { epochSeconds } from "../../runtime/time.ts";
import { command } from "../frame/command.ts";
import { write } from "../frame/output.ts";
import { DEFAULT_MAX_AGE, STYLE_FLAGS } from "../shell/style.ts";

const PROMPT_MODES = ["compact", "extended"] as const;
const STRIP_MODES = ["indicators", "tmux-status", "tmux-status-top", "tmux-status-bottom"] as const;

/** Ends the prompt; what follows is for the shell. No user's text can hold it. */
const FACTS_MARK = "\x1e";

async function stripText(mode: (typeof STRIP_MODES)[number], segments: Segment[], width?: number) {
  if (mode === "indicators") return paintSegments(segments, epochSeconds(), "terminal");
  const { statusLines } = await import("../shell/status-line.ts");
  const [top, bottom] = statusLines(segments, width);
  if (mode === "tmux-status") return bottom ? `${top}\n${bottom}` : top;
  return mode === "tmux-status-top" ? top : bottom;
}

async function loadSourceReader() {
  return (await import("../../core/collectors/indicators.ts")).indicatorSources;
}

export default command({
  summary: "Print the prompt, or its indicators alone",
  flags: {
    mode: { help: "What to print", value: "MODE", choices: [...PROMPT_MODES, ...STRIP_MODES] },
    ...STYLE_FLAGS,
    jobs: { help: "The shell's number of background jobs", value: "N", integer: true },
    cwd: { help: "The folder to show, in place of the current one", value: "DIR" },
    width: { help: "The columns of tmux's status line", value: "N", integer: true },
    prepare: { help: "For bash and zsh: add what lets them draw the next prompts themselves" },
  },
  examples: [
    "dashboard ps1 --jobs 2",
    "dashboard ps1 --mode indicators --color",
    "dashboard ps1 --mode tmux-status --width 80",
  ],
  needs: ["run"],
  passive: true,
  async run({ flags }, { runtime }) {
    const { mode = "compact", jobs = 0 } = flags;
    const maxAge = flags.color ? flags["max-age"] ?? DEFAULT_MAX_AGE : null;
    const indicatorsUnless = async (hidden: boolean): Promise<PromptIndicators> =>
      hidden ? { segments: [] } : await promptIndicators(
        runtime,
        { extended: mode === "extended", maxAge },
        loadSourceReader,
      );

    if (mode !== "compact" && mode !== "extended") {
      const { segments } = await indicatorsUnless(flags["no-indicators"]);
      const text = await stripText(mode, segments, flags.width);
      return write(Deno.stdout.isTerminal() ? `${text}\n` : text);
    }

    const ticket = await currentTicket(runtime);
    const hidden = flags["no-indicators"] || ticket.hasStatusLine;
    const { segments, spec } = await indicatorsUnless(hidden);
    const folder = flags.cwd ? realPath(userPath(runtime, flags.cwd)) : runtime.cwd;
    const target = flags.prepare ? "line-editor" : "terminal";
    write(promptText({
      indicators: paintSegments(segments, epochSeconds(), target),
      ticket: ticket.ref,
      home: runtime.home,
      folder,
      jobs,
      branch: await branchAt(folder, runtime.approvedEnv),
    }));
    if (!flags.prepare) return;
    const { shellFacts } = await import("../../core/prompt/facts.ts");
    const facts = spec || hidden ? attempt(() => shellFacts(runtime, ticket, spec)) : "";
    write(FACTS_MARK + (facts ?? ""));
  },
});
