// The subs and objects of a render's Perl, which its templates reach through handles.
import { isObject } from "../../../runtime/json.ts";
import { type CallPerl, PerlValue } from "../../templates/render.ts";

export class PerlHandles {
  /** Makes a hash a handle: see LiveValues.pm. */
  readonly key = crypto.randomUUID();
  /** One value per handle, so that the same object is equal to itself. */
  private readonly known = new Map<unknown, PerlValue>();

  constructor(private readonly call: CallPerl) {}

  /** Perl's data, with a `PerlValue` for each handle. */
  revive<T>(value: T): T;
  revive(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.revive(item));
    if (!isObject(value)) return value;
    if (!Object.hasOwn(value, this.key)) {
      const entries = Object.entries(value);
      return Object.fromEntries(entries.map(([name, item]) => [name, this.revive(item)]));
    }
    const id = value[this.key];
    const live = this.known.get(id) ??
      new PerlValue({ [this.key]: id }, value.class as string | null, this.call);
    // Text that has not changed keeps its mark.
    if (String(live.text) !== value.text) live.text = String(value.text);
    this.known.set(id, live);
    return live;
  }
}
