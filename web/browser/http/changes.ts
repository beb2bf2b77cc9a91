// The variables that scripts have set and the cookies that servers have sent. They may be secrets,
// so they are kept in memory only, and last until the page is left.
import type { Change, Session } from "../../../core/http/model.ts";

type VariableScope = keyof Session["variables"];

/** The collection and the environment that a request uses; "" for none. */
interface Owners {
  collection: string;
  environment: string;
}

interface Assignment {
  scope: VariableScope;
  owner: string;
  name: string;
  change: Change;
}

const SCOPES = ["globals", "collection", "environment"] as const;

const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
const ownerOf = (scope: VariableScope, owners: Owners) => scope === "globals" ? "" : owners[scope];

export class Changes {
  private variables: Assignment[] = [];
  private cookies: Session["cookies"] = [];

  get isEmpty(): boolean {
    return this.variables.length === 0 && this.cookies.length === 0;
  }

  sessionFor(owners: Owners): Session {
    const [globals, collection, environment] = SCOPES.map((wanted) => {
      return this.variables
        .filter(({ scope, owner }) => scope === wanted && owner === ownerOf(scope, owners))
        .map(({ name, change }): [string, Change] => [name, change]);
    });
    return { variables: { globals, collection, environment }, cookies: this.cookies };
  }

  /** Takes only what differs from what was sent, so that a slow request undoes no later login. */
  update(sent: Owners & { session: Session }, received: Session): void {
    if (!isSame(sent.session.cookies, received.cookies)) this.cookies = received.cookies;
    for (const scope of SCOPES) {
      const owner = ownerOf(scope, sent);
      const before = new Map(sent.session.variables[scope]);
      for (const [name, change] of received.variables[scope]) {
        if (isSame(before.get(name), change)) continue;
        this.forget(scope, owner, [name]);
        this.variables.push({ scope, owner, name, change });
      }
    }
  }

  /** With no names, all that this collection or environment has. */
  forget(scope: VariableScope, owner: string, names?: string[]): void {
    this.variables = this.variables.filter((other) => {
      const isNamed = names?.includes(other.name) ?? true;
      return !(other.scope === scope && other.owner === owner && isNamed);
    });
  }

  clear(): void {
    this.variables = [];
    this.cookies = [];
  }
}
