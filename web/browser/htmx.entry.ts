import htmx from "htmx.org";

Object.assign(globalThis, { htmx });
