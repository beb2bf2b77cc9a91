// No address of the service may be framed, so the preview is given its document as text, and its
// links and forms open in a tab of their own.

/** `address` is where the page is really shown; relative URLs start there. */
export function showPreview(frame: HTMLIFrameElement, html: string, address: string): void {
  const base = Object.assign(document.createElement("base"), { href: address, target: "_blank" });
  frame.onload = () => frame.contentWindow?.addEventListener("submit", aimAtPage);
  frame.srcdoc = html.replace("<head>", (head) => head + base.outerHTML);
}

/** A form with no action is sent to its own document, which here has no address. */
function aimAtPage({ target, defaultPrevented }: SubmitEvent): void {
  const form = target as HTMLFormElement;
  if (!defaultPrevented && !form.getAttribute("action")) form.setAttribute("action", form.baseURI);
}
