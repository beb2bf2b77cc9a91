// Fetching the pieces of HTML that keep a view current.
import { sleep } from "../../../runtime/time.ts";

const FETCH_TIMEOUT_MS = 60_000;
const MIN_PAUSE_MS = 200;

/** Null when the service is away or refuses; the page then stays as it is. */
export async function fetchPart(name: string, query = ""): Promise<string | null> {
  try {
    const signal = AbortSignal.timeout(FETCH_TIMEOUT_MS);
    const response = await fetch(`/system/parts/${name}${query}`, { signal });
    return response.ok ? await response.text() : null;
  } catch {
    return null;
  }
}

/** Runs `refresh` at once, and once more for however many calls arrive meanwhile. */
export function coalesced(refresh: () => Promise<void>): () => Promise<void> {
  let isWanted = false;
  let isBusy = false;
  return async () => {
    isWanted = true;
    if (isBusy) return;
    isBusy = true;
    while (isWanted) {
      isWanted = false;
      await refresh().catch(reportError);
      await sleep(MIN_PAUSE_MS);
    }
    isBusy = false;
  };
}
