// The flags that say how indicators look, which `shell` hands on to `ps1`.
export const DEFAULT_MAX_AGE = 300;

export const STYLE_FLAGS = {
  color: { help: "Colour each indicator by its status, and yellow once it is stale" },
  "max-age": {
    help: `The age at which an indicator is stale; ${DEFAULT_MAX_AGE} by default`,
    value: "SECONDS",
    integer: true,
  },
  "no-indicators": { help: "Leave the indicators out" },
} as const;
