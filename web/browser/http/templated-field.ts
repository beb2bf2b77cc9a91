// @ts-types="@types/alpinejs"
import Alpine from "@alpinejs/csp";
import { reactive } from "../workspace/alpine.ts";

/**
 * Defines `<input x-templated="row.value">`, which is like `x-model` except that the field shows
 * its tokens' values while it is not being edited.
 */
export function defineTemplatedField(resolve: (text: string) => string): void {
  Alpine.directive("templated", (element, { expression }, { effect, evaluate }) => {
    const field = element as HTMLInputElement | HTMLTextAreaElement;
    const state = reactive({ isEdited: false });
    const [, ownerExpression, key] = /^(.+)\.(\w+)$/.exec(expression)!;
    const owner = () => evaluate<Record<string, string>>(ownerExpression);

    function show(): void {
      const written = owner()[key] ?? "";
      const shown = state.isEdited ? written : resolve(written);
      if (field.value !== shown) field.value = shown;
      field.toggleAttribute("data-resolved", shown !== written);
    }

    function edit(): void {
      state.isEdited = true;
      show();
    }

    effect(show);
    // Capturing, so that the draft is up to date for the markup's own listeners.
    field.addEventListener("input", () => owner()[key] = field.value, { capture: true });
    // Before the focus, so that the click places the caret in the text as it was written.
    field.addEventListener("mousedown", edit);
    field.addEventListener("focus", () => {
      const wasResolved = field.hasAttribute("data-resolved");
      edit();
      // Tab selects a line's text, and the swap has undone that.
      if (wasResolved && field instanceof HTMLInputElement) field.select();
    });
    // A field that is left only for another window keeps its caret.
    field.addEventListener("blur", () => {
      state.isEdited = (field.getRootNode() as ShadowRoot).activeElement === field;
    });
  });
}
