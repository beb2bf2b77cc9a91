import type { Problem } from "../../core/pages/problems.ts";

export type { Problem };

export interface Notice {
  state: "info" | "warn" | "error";
  text: string;
}

/** What the editor shows around its text. A save answers with this, as a view or as JSON. */
export interface EditorState {
  /** Null for a page that has no id yet. */
  id: string | null;
  /** Where the form posts. */
  action: string;
  /** The revision of the file that the text is based on. */
  base: string;
  /** If the file has moved on and the save was held back: the label of the button that insists. */
  conflict?: string;
  /** With a conflict: what overwriting the file would change. */
  conflictHtml?: string;
  /** The text that comes with this state is not saved. */
  isHeldBack?: boolean;
  /** Null while there is nothing to show there. */
  historyUrl: string | null;
  notice: Notice | null;
  problems: Problem[];
}
