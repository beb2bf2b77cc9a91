/**
 * What the web app remembers between requests. A feature declares a class for its state and asks
 * for the instance here, so nothing lives in a module, and nothing is loaded before it is used.
 *
 * @example c.env.state.get(LoginThrottle).begin(address)
 */
export class ServerState {
  private readonly instances = new Map<new () => object, Partial<AsyncDisposable>>();

  get<State extends object>(type: new () => State): State {
    if (!this.instances.has(type)) this.instances.set(type, new type());
    return this.instances.get(type) as State;
  }

  /** Waits for each instance that has something to finish. */
  async close(): Promise<void> {
    await Promise.all(Array.from(this.instances.values(), (it) => it[Symbol.asyncDispose]?.()));
  }
}
