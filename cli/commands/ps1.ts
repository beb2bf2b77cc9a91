import { paintSegments, type Segment } from "../../core/indicators/prepared/segments.ts";
import { branchAt } from "../../core/prompt/branch.ts";
import { promptText } from "../../core/prompt/line.ts";
import { currentTicket } from "../../core/prompt/ticket.ts";
import { attempt } from "../../runtime/errors.ts";
import { realPath } from "../../runtime/files/read.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { checkoutLinksFolder } from "../../runtime/state/checkouts.ts";
import { epochSeconds } from "../../runtime/time.ts";
import { command } from "../frame/command.ts";
import { write } from "../frame/output.ts";
import { DEFAULT_GIT_WAIT_MS, STYLE_FLAGS, styledIndicators } from "../shell/style.ts";
import { DRAWING_SHELLS } from "../shell/syntax.ts";

const PROMPT_MODES = ["compact", "extended"] as const;
const STRIP_MODES = ["indicators", "tmux-status", "tmux-status-top", "tmux-status-bottom"] as const;

/** Ends the prompt; what follows tells the shell where its facts are. No user's text can hold it. */
const FACTS_MARK = "\x1e";

async function stripText(mode: (typeof STRIP_MODES)[number], segments: Segment[], width?: number) {
  if (mode === "indicators") return paintSegments(segments, epochSeconds(), "terminal");
  const { statusLines } = await import("../shell/status-line.ts");
  const [top, bottom] = statusLines(segments, width);
  if (mode === "tmux-status") return bottom ? `${top}\n${bottom}` : top;
  return mode === "tmux-status-top" ? top : bottom;
}

const loadFull = () => import("../../core/prompt/full.ts");

export default command({
  summary: "Print the prompt, or its indicators alone",
  flags: {
    mode: { help: "What to print", value: "MODE", choices: [...PROMPT_MODES, ...STRIP_MODES] },
    ...STYLE_FLAGS,
    jobs: { help: "The shell's number of background jobs", value: "N", integer: true },
    status: { help: "For --full: the last command's exit status", value: "N", integer: true },
    duration: { help: "For --full: the last command's time", value: "SECONDS", integer: true },
    cwd: { help: "The folder to show, in place of the current one", value: "DIR" },
    width: { help: "The columns of tmux's status line", value: "N", integer: true },
    prepare: { help: "For the shell code: store what lets it draw the next prompts itself" },
    key: { help: "What the shell of --prepare has seen of its place", value: "TEXT" },
    shell: { help: "The shell that --prepare is for", value: "SHELL", choices: DRAWING_SHELLS },
    refresh: { help: "For the shell code: store git's state and the ports, and print nothing" },
  },
  examples: [
    "dashboard ps1 --jobs 2",
    "dashboard ps1 --full --status 1 --duration 12",
    "dashboard ps1 --mode indicators --color",
    "dashboard ps1 --mode tmux-status --width 80",
  ],
  needs: ["run"],
  passive: true,
  async run({ flags }, { runtime }) {
    const { mode = "compact", jobs = 0, status = 0, duration = 0 } = flags;
    const waitMs = flags["git-wait"] ?? DEFAULT_GIT_WAIT_MS;
    const folder = flags.cwd ? realPath(userPath(runtime, flags.cwd)) : runtime.cwd;
    if (flags.refresh) {
      const checkout = findCheckout(folder);
      if (checkout) await (await loadFull()).refreshCheckout(runtime, checkout, waitMs);
      return;
    }
    if (mode !== "compact" && mode !== "extended") {
      const { segments } = await styledIndicators(runtime, flags);
      const text = await stripText(mode, segments, flags.width);
      return write(Deno.stdout.isTerminal() ? `${text}\n` : text);
    }

    const ticket = await currentTicket(runtime);
    const { segments, spec, until, isSound } = await styledIndicators(
      runtime,
      flags,
      ticket.hasStatusLine,
    );
    const target = flags.prepare ? "line-editor" : "terminal";
    const indicators = paintSegments(segments, epochSeconds(), target);
    const parts = { indicators, ticket: ticket.ref, home: runtime.home, folder, jobs };
    const full = flags.full ? await loadFull() : null;
    const host = full?.remoteHost(runtime.callerEnv) ?? "";
    const colours = runtime.callerEnv.NO_COLOR ? null : target;
    if (full) {
      const checkout = await full.checkoutAt(runtime, folder, waitMs);
      write(full.fullPromptText({ ...parts, host, checkout, status, duration }, colours));
    } else {
      write(promptText({ ...parts, branch: await branchAt(folder, runtime.approvedEnv) }));
    }
    if (!flags.prepare) return;

    const { shell, key } = flags;
    if (!shell || !key) return write(FACTS_MARK);
    const { isOfThisBuild, storeFacts } = await import("../shell/stored-facts.ts");
    if (!isOfThisBuild(key)) return write(`${FACTS_MARK}reload`);
    const request = { shell, key, ticket, spec, segments, until };
    if (isSound) attempt(() => storeFacts(runtime, request, { host, colour: colours ? "1" : "" }));
    write(FACTS_MARK + checkoutLinksFolder(runtime));
  },
});
