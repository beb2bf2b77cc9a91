// Alpine without eval. It is never started, so it leaves the page around a workspace alone.
// @ts-types="@types/alpinejs"
import Alpine from "@alpinejs/csp";

// <dialog x-modal="isOpen" @close="isOpen = false"> is shown for as long as that is true.
Alpine.directive("modal", (element, { expression }, { effect, evaluateLater }) => {
  const dialog = element as HTMLDialogElement;
  const evaluate = evaluateLater(expression);
  effect(() =>
    evaluate((isWanted) => {
      // Waits for the dialog's content to be drawn, so that the focus has somewhere to go.
      if (isWanted) Alpine.nextTick(() => dialog.open || dialog.showModal());
      else dialog.close();
    })
  );
});

/** The markup follows changes made through what this returns. Frozen values are not tracked. */
export function reactive<State extends object>(state: State): State {
  return Alpine.reactive(state);
}

/** Starts Alpine on the markup, with the keys of `scope` as the variables of its expressions. */
export function bind(element: HTMLElement, scope: Record<string, unknown>): void {
  Alpine.addScopeToNode(element, reactive(scope));
  Alpine.initTree(element);
}
