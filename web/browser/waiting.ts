// A button acts once, however often it is pressed, and shows that it waits.

/** A post that is answered with a download, or is stopped, never leaves the page. */
const NAVIGATION_TIMEOUT_MS = 5000;

function isWaiting(button: Element | null): boolean {
  return button?.getAttribute("aria-busy") === "true";
}

function drop(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** The work may be done, and another button be in its place, before the second click comes. */
function dropRestOfDoubleClick(event: MouseEvent): void {
  if (event.detail > 1) drop(event);
  else removeEventListener("click", dropRestOfDoubleClick, true);
}

/** Does the work, unless the button still waits for it. Unlike `disabled`, this keeps the focus. */
export async function whileWaiting<Result>(
  button: Element | null,
  work: () => Result | Promise<Result>,
): Promise<Result | undefined> {
  if (isWaiting(button)) return undefined;
  addEventListener("click", dropRestOfDoubleClick, true);
  button?.setAttribute("aria-busy", "true");
  try {
    return await work();
  } finally {
    button?.removeAttribute("aria-busy");
  }
}

/**
 * For a view whose buttons change as they act: Send becomes Cancel, and Delete opens a dialog.
 * Inside `data-repeats`, as in a pager, every click counts.
 */
export function guardButtons(root: ShadowRoot): void {
  root.addEventListener("click", ({ target }) => {
    if ((target as Element).closest("button:not([data-repeats] *)")) {
      addEventListener("click", dropRestOfDoubleClick, true);
    }
  }, true);
}

/** For work that ends by leaving the page. It is over when Back shows the page again. */
export function untilLeft(): Promise<unknown> {
  return new Promise((resolve) => {
    addEventListener("pageshow", resolve, { once: true });
    setTimeout(resolve, NAVIGATION_TIMEOUT_MS);
  });
}

function isPost(form: unknown): form is HTMLFormElement {
  // A field named "method" would hide the property.
  return form instanceof HTMLFormElement && form.getAttribute("method")?.toLowerCase() === "post";
}

/** Guards every `<form method="post">` of the document. The top bar calls this. */
export function guardPostedForms(): void {
  addEventListener("click", (event) => {
    const button = (event.target as Element).closest<HTMLButtonElement>("button, input");
    if (event.detail > 1 && button?.type === "submit" && isPost(button.form)) drop(event);
  }, true);
  addEventListener("submit", (event) => {
    if (isPost(event.target) && isWaiting(event.submitter)) drop(event);
  }, true);
  addEventListener("submit", ({ target: form, submitter, defaultPrevented }) => {
    if (isPost(form) && !defaultPrevented && !form.hasAttribute("target")) {
      whileWaiting(submitter, untilLeft);
    }
  });
}
