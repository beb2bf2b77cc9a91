import assert from "node:assert/strict";
import { dropExpiredSessions, startSession, userOfSession } from "../../../core/auth/sessions.ts";
import { LoginThrottle, MAX_FAILURES } from "../../../core/auth/throttle.ts";
import { addUser, authenticate } from "../../../core/auth/users.ts";
import { listFolder } from "../../../runtime/files/read.ts";
import { join } from "../../../runtime/path.ts";
import { writableStateFolder } from "../../../runtime/state/folders.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { eventually } from "../../support/wait.ts";

Deno.test("an address waits after too many failures, until the oldest has aged", () => {
  const throttle = new LoginThrottle();
  for (let count = 0; count < MAX_FAILURES; count++) assert.equal(throttle.begin("a", 0), 0);
  assert.equal(throttle.begin("a", 60_000), 240);
  assert.equal(throttle.begin("b", 60_000), 0);
  assert.equal(throttle.begin("a", 300_001), 0);
});

Deno.test("a session ends with its time, and with a new password", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  const user = await addUser(runtime, "guest", "long enough", "helper");
  const id = startSession(runtime, user, "192.0.2.1");
  assert.equal(userOfSession(runtime, id, "192.0.2.1").username, "guest");
  assert.equal(userOfSession(runtime, id, "192.0.2.2"), null);
  assert.deepEqual(dropExpiredSessions(runtime), []);

  const folder = join(writableStateFolder(runtime), "sessions");
  const file = join(folder, listFolder(folder)[0]);
  const session = JSON.parse(home.read(file));
  assert.equal(Math.round((session.expires_at - Date.now() / 1000) / 3600), 12);
  home.write(file, JSON.stringify({ ...session, expires_at: 1 }));
  assert.equal(userOfSession(runtime, id, "192.0.2.1"), null);
  assert.deepEqual(dropExpiredSessions(runtime), [file]);

  const second = startSession(runtime, user, "192.0.2.1");
  await addUser(runtime, "guest", "another password", "helper");
  assert.equal(userOfSession(runtime, second, "192.0.2.1"), null);
});

Deno.test("a password can come from standard input", async () => {
  await using home = new Home();
  await home.output(["auth", "add-user", "wall", "--role", "viewer"], { input: "pässword 1\r\n" });
  assert.equal((await authenticate(await home.runtime(), "wall", "pässword 1")).role, "viewer");
});

testWith(["tmux"], "a terminal is asked for the password twice, and does not show it", async () => {
  await using home = new Home();
  const tmux = async (...args) =>
    (await home.exec(["tmux", "-S", home.at("tmux"), ...args])).stdout;
  const shows = (text) =>
    eventually(text, async () => (await tmux("capture-pane", "-p")).includes(text));
  await tmux("new-session", "-d", "dashboard auth add-user guest; read _");
  try {
    await shows("Password:");
    await tmux("send-keys", "open sesamé", "BSpace", "e", "Enter");
    await shows("Once more:");
    await tmux("send-keys", "open sesame", "Enter");
    await shows("helper");
    assert.doesNotMatch(await tmux("capture-pane", "-p"), /sesam/);
  } finally {
    await tmux("kill-server");
  }
  assert.ok(await authenticate(await home.runtime(), "guest", "open sesame"));
});
