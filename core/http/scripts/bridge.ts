// Postman's sandbox in a context of its own, which has no `Deno`, `fetch` or `import()`.
import { clearImmediate, setImmediate } from "node:timers";
import { createContext, runInContext } from "node:vm";
import loadBootCode from "postman-sandbox/.cache/bootcode.browser.js";

// deno-lint-ignore no-explicit-any -- each of the sandbox's events has arguments of its own
type Listener = (...args: any[]) => void;

/** The globals that Postman offers scripts besides the language's own. None reaches outside. */
const WEB_GLOBALS = [
  ...["URL", "URLSearchParams", "TextDecoder", "TextEncoder", "atob", "btoa", "Blob", "File"],
  ...["crypto", "Crypto", "CryptoKey", "SubtleCrypto", "structuredClone", "queueMicrotask"],
  ...["AbortController", "AbortSignal", "DOMException", "Event", "EventTarget"],
  ...["setTimeout", "clearTimeout", "setInterval", "clearInterval"],
];

/** Any function that we lend would otherwise compile code outside the context. */
function hideFunctionConstructors(): void {
  for (
    const kind of [function () {}, async function () {}, function* () {}, async function* () {}]
  ) {
    Object.defineProperty(Object.getPrototypeOf(kind), "constructor", { value: undefined });
  }
}

/** The object through which Postman's sandbox listens and speaks, under the names it calls. */
export class Bridge {
  private readonly events = new Map<string, Listener[]>();
  private parse: (json: string) => unknown[] = JSON.parse;

  constructor(readonly dispatch: Listener) {}

  boot(): void {
    const lent = WEB_GLOBALS.map((name) => [name, Reflect.get(globalThis, name)]);
    const globals = { ...Object.fromEntries(lent), setImmediate, clearImmediate, bridge: this };
    const context = createContext(Object.assign(Object.create(null), globals));
    this.parse = runInContext("JSON.parse", context);
    hideFunctionConstructors();
    loadBootCode((_error: null, code: string) => runInContext(code, context));
    this.emit("initialize", {});
  }

  /** The arguments are copied into the context, so that `instanceof` works on them there. */
  emit(name: string, ...args: unknown[]): void {
    const copies = this.parse(JSON.stringify(args));
    for (const listener of this.events.get(name) ?? []) listener(...copies);
  }

  on(name: string, listener: Listener): void {
    this.events.set(name, [...this.events.get(name) ?? [], listener]);
  }

  once(name: string, listener: Listener): void {
    const first: Listener = (...args) => {
      this.off(name, first);
      listener(...args);
    };
    this.on(name, first);
  }

  off(name: string, listener?: Listener): void {
    const others = this.events.get(name)?.filter((other) => listener && other !== listener);
    if (others?.length) this.events.set(name, others);
    else this.events.delete(name);
  }
}
