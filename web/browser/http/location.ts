// The page's address names the collection, the request and the tab.

export interface Place {
  collection: string;
  request: string;
  tab: string;
}

export function readPlace(): Place {
  const query = new URLSearchParams(location.search);
  const [collection, request, tab] = ["collection", "request", "tab"].map((key) =>
    query.get(key) ?? ""
  );
  return { collection, request, tab };
}

/** Leaves alone the parameters that the page around the workspace may use. */
export function writePlace(place: Place, how: "pushState" | "replaceState"): void {
  const url = new URL(location.href);
  for (const [key, value] of Object.entries(place)) {
    if (value) url.searchParams.set(key, value);
    else url.searchParams.delete(key);
  }
  if (url.href !== location.href) history[how](history.state, "", url);
}
