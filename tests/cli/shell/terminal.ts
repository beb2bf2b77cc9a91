// A real terminal: a tmux server of the test's own.
import assert from "node:assert/strict";
import type { Home } from "../../support/home.ts";
import { eventually } from "../../support/wait.ts";

export async function openTerminal(home: Home, start: string) {
  const tmux = async (...args: string[]) => {
    const socket = ["-u", "-f", "/dev/null", "-S", home.at("../tmux")];
    const { code, stdout, stderr } = await home.exec(["tmux", ...socket, ...args]);
    assert.equal(code, 0, stderr);
    return stdout;
  };
  await tmux("new-session", "-d", "-x", "120", "-y", "50", start);
  const screen = async () => (await tmux("capture-pane", "-p")).trimEnd();
  const shows = (pattern: RegExp) =>
    eventually(`the screen shows ${pattern}`, async () => {
      assert.match(await screen(), pattern);
      return true;
    });
  const type = (text: string) => tmux("send-keys", "-l", text);
  return {
    tmux,
    screen,
    shows,
    type,
    [Symbol.asyncDispose]: () => tmux("kill-server").then(() => {}),
  };
}
