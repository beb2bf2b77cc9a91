import { UserError } from "../../../runtime/errors.ts";
import { checkKind, millisecondsSince } from "./kind.ts";

export default checkKind({
  options: {
    http: {
      type: "text",
      value: "URL",
      help: "Check that this address answers with a status below 400",
    },
  },
  create(address) {
    const url = URL.parse(address);
    if (!url || !/^https?:$/.test(url.protocol)) {
      throw new UserError(`"${address}" is no HTTP address.`, "Start it with http:// or https://.");
    }
    return {
      // Without the password or the token that the address may hold.
      subject: url.origin + url.pathname,
      async run({ signal }) {
        const start = performance.now();
        const { status, body } = await fetch(url, { signal, redirect: "manual" });
        const value = millisecondsSince(start);
        await body?.cancel();
        return { value, failure: status >= 400 ? `answered with status ${status}` : undefined };
      },
    };
  },
});
