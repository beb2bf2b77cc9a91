// A new `vm` context for each job would cost twice a whole render. Jobs share the host's instead,
// and a host whose globals or built-ins have been changed is not used again.
type Holder = Record<string, unknown>;

const CLASSES = [Object, Array, String, Number, Function, Promise, Date, RegExp, Map, Set, Error];
const WATCHED: object[] = [
  ...[globalThis, Deno, console, JSON, Math, Reflect],
  ...CLASSES.flatMap((builtIn) => [builtIn, builtIn.prototype]),
];

/** Returns a test of whether `holder` is still as it is now. */
function watchHolder(holder: Holder): () => boolean {
  const properties = Object.entries(Object.getOwnPropertyDescriptors(holder));
  const values = properties.filter(([, property]) => "value" in property);
  let wasSet = false;
  // Deno loads many globals on first use, so these are watched without being read.
  for (const [name, { set, configurable }] of properties) {
    if (!set || !configurable || (holder !== globalThis as object && holder !== Deno)) continue;
    Object.defineProperty(holder, name, {
      set(value) {
        wasSet = true;
        set.call(this, value);
      },
    });
  }
  return () =>
    !wasSet && Object.getOwnPropertyNames(holder).length === properties.length &&
    values.every(([name, { value }]) => Object.is(holder[name], value));
}

/** Returns a test of whether the realm is still as it is now. */
export function watchRealm(): () => boolean {
  const tests = WATCHED.map((holder) => watchHolder(holder as Holder));
  return () => tests.every((isUnchanged) => isUnchanged());
}
