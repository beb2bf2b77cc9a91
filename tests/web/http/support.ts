import { SHOP } from "../../core/http/support.ts";

export function button(scope, name) {
  return scope.getByRole("button", { name, exact: true });
}

export function field(scope, name) {
  return scope.getByRole("textbox", { name, exact: true });
}

export async function openWorkspace({ home, page }) {
  await home.output(["init"]);
  const url = await home.serve();
  await page.goto(`${url}/app/api-dashboard`);
  await button(page, "New collection").waitFor();
  return url;
}

/** Opens the sample collection at its first request, pointed at `mock`. */
export async function openShop(scene, mock) {
  await scene.home.output(["http", "import", SHOP]);
  const url = await openWorkspace(scene);
  await entry(scene.page, "Orders/List orders").click();
  await field(scene.page, "baseUrl").fill(mock.url);
  await field(scene.page, "token").fill("s3cret");
  return url;
}

export function entry(page, id) {
  return page.getByTitle(id, { exact: true });
}

export async function send(page, address) {
  if (address) await field(page, "URL").fill(address);
  const answered = page.waitForResponse(/\/system\/http\/send/);
  await button(page, "Send").click();
  await answered;
  await button(page, "Send").waitFor();
}
