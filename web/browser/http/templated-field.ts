// @ts-types="@types/alpinejs"
import Alpine from "@alpinejs/csp";
import { reactive } from "../workspace/alpine.ts";

/**
 * Defines `<input x-templated="row.value">`, which is like `x-model` except that the field shows
 * its tokens' values while it is not being edited.
 */
export function defineTemplatedField(resolve: (text: string) => string): void {
  Alpine.directive("templated", (element, { expression }, { effect, evaluate }) => {
    const field = element as HTMLInputElement;
    const state = reactive({ isEdited: false });
    const [, ownerExpression, key] = /^(.+)\.(\w+)$/.exec(expression)!;
    const owner = () => evaluate<Record<string, string>>(ownerExpression);

    function show(): void {
      const written = owner()[key] ?? "";
      const shown = state.isEdited ? written : resolve(written);
      if (field.value !== shown) field.value = shown;
      field.toggleAttribute("data-resolved", shown !== written);
    }

    effect(show);
    // Capturing, so that the draft is up to date for the markup's own listeners.
    field.addEventListener("input", () => owner()[key] = field.value, { capture: true });
    field.addEventListener("blur", () => state.isEdited = false);
    field.addEventListener("focus", () => {
      const isAllSelected = field.selectionStart === 0 && field.selectionEnd === field.value.length;
      state.isEdited = true;
      show();
      if (isAllSelected) field.select();
    });
  });
}
