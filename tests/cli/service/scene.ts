// What the service's tests share.
import { eventually } from "../../support/wait.ts";

/** A collector that writes its pid to the file `NAME.pid`, and then hangs. */
export function hanging(name) {
  const command = `echo $$ >${name}.pid; exec sleep 600`;
  return { name, command, cwd: "home", interval: 600, timeout: 600 };
}

export function pidOf(home, name) {
  return eventually(`${name} runs`, () => Number(home.read(`${name}.pid`)));
}

export function status(home, options = undefined) {
  return home.json(["status", "-o", "json"], options);
}

export async function looping(home, options = undefined) {
  const { collectors } = await status(home, options);
  return collectors.filter((it) => it.looping).map(({ name }) => name).join(" ");
}

export function untilLooping(home, names, options = undefined) {
  return eventually(`the loops are ${names}`, async () => await looping(home, options) === names);
}

export async function answers(url) {
  const response = await fetch(`${url}/system/status`).catch(() => null);
  await response?.body.cancel();
  return response?.status === 200;
}
