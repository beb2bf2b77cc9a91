// A post from the editor.
import type { ContentfulStatusCode } from "hono/utils/http-status";
import {
  type DraftOptions,
  movedPage,
  revisionOf,
  saveDraft,
  textToStore,
} from "../../core/pages/draft.ts";
import { pageInFile, urlInFile } from "../../core/pages/find.ts";
import { type Page, pageFromText, pageId, pageUrl } from "../../core/pages/page.ts";
import { findProblems } from "../../core/pages/problems.ts";
import { pageToSave } from "../../core/pages/save.ts";
import { parseStash } from "../../core/pages/stash.ts";
import type { WebContext } from "../context.ts";
import { describeFailure } from "../failures.ts";
import { renderView } from "../layout/views.ts";
import { type Parameters, parametersOf } from "../request/parameters.ts";
import type { EditorState, Notice } from "./editor-state.ts";
import {
  editorState,
  pageNamed,
  readOnlySourceNotice,
  requireEditor,
  showEditor,
  showSource,
  sourceOf,
} from "./editor.ts";
import { showPage } from "./show.ts";
import { modeOf, requireTransient } from "./transient.ts";

const EXCERPT_LENGTH = 40;

function noticeAbout({ ignored, bookmark }: Page): Notice | undefined {
  if (ignored.length > 0) {
    const excerpt = ignored[0].split("\n")[0].slice(0, EXCERPT_LENGTH);
    const text = `Saved as typed, but the text from "${excerpt}" is not part of the page: ` +
      "it belongs to no section, or a later section of the same name replaces it.";
    return { state: "warn", text };
  }
  if (parseStash(bookmark.stash)) return undefined;
  return { state: "warn", text: "Saved, but STASH cannot be read, so it counts as empty." };
}

/** A saved Markdown file differs from what was typed only at its end, which moves no line. */
function asTyped(page: Page, typed: string): Page {
  return page.isMarkdownFile ? page : { ...page, text: typed };
}

class Submission {
  private readonly typed: string;
  private readonly params: Parameters;
  private readonly draft: DraftOptions;
  private readonly isPreview: boolean;

  constructor(
    private readonly c: WebContext,
    private readonly editedId: string | null,
    { editor_base, editor_amends, editor_overwrite, editor_preview, ...params }: Parameters,
  ) {
    this.typed = (params.instruction ?? "").replace(/\r\n?/g, "\n");
    this.params = params;
    this.draft = editor_overwrite ? {} : { base: editor_base, amends: Boolean(editor_amends) };
    this.isPreview = Boolean(editor_preview);
  }

  async answer(): Promise<Response> {
    try {
      return await (this.isPreview ? this.preview() : this.save());
    } catch (error) {
      const { status, message } = describeFailure(this.c, error);
      return this.reject(status, { state: "error", text: `Not saved. ${message}` });
    }
  }

  /** A file that need not be a page, such as a URL bookmark or a nav fragment, is kept as typed. */
  private savePlainFile(id: string): Response | Promise<Response> | null {
    const { c, typed } = this;
    const existing = pageNamed(c, id);
    const draft = { path: "", text: typed, skill: null };
    const isFragment = pageInFile(draft, id) !== null;
    const isPlain = !existing.page && (existing.file !== null || urlInFile(draft) !== null);
    return isFragment || isPlain ? this.store(id, `${typed.trimEnd()}\n`, null) : null;
  }

  /** Play or Preview alone must not cut a page off from its skill, or a provider from its actions. */
  private presentUntouched(id: string): Response | Promise<Response> | null {
    const { c, typed } = this;
    const found = pageNamed(c, id);
    const notice = readOnlySourceNotice(found);
    if (!notice || sourceOf(found)?.trim() !== typed.trim()) return null;
    return this.present(typed, found.page, editorState(c, id, notice));
  }

  /** Saves nothing. Errors get their lines in the editor's text, which the file's may differ from. */
  private preview(): Response | Promise<Response> {
    const { c, editedId, typed } = this;
    if (editedId === null) {
      requireTransient(c);
      return showPage(c, pageFromText(typed), {}, { transient: true, isPreview: true });
    }
    const { page } = pageNamed(c, editedId);
    if (!page) return c.body(null, 204);
    return showPage(c, asTyped(page, typed), {}, { isPreview: true });
  }

  private save(): Response | Promise<Response> {
    const { c, editedId, typed } = this;
    modeOf(this.params);
    if (editedId !== null && this.draft.base && !revisionOf(c.get("runtime"), editedId)) {
      return this.gone(editedId, this.draft.base);
    }
    const untouched = editedId === null ? null : this.presentUntouched(editedId);
    if (untouched) return untouched;
    let page: Page;
    try {
      page = editedId === null
        ? pageFromText(typed)
        : pageToSave(c.get("runtime"), editedId, typed);
    } catch (error) {
      const saved = editedId === null ? null : this.savePlainFile(editedId);
      if (saved) return saved;
      throw error;
    }
    const named = page.bookmark.id ? pageId(page.bookmark.id) : editedId;
    if (named !== null) {
      return this.store(this.target(named), textToStore(page, named, typed), page);
    }
    requireTransient(c);
    const notice: Notice = {
      state: "info",
      text: "This page has no BOOKMARK, so it is not saved.",
    };
    return this.present(typed, page, editorState(c, null, notice));
  }

  /** A copied file still has its original's BOOKMARK, which is no wish to replace that page. */
  private target(named: string): string {
    const { c, editedId } = this;
    if (editedId === null || named === editedId) return named;
    const [edited, other] = [editedId, named].map((id) => pageNamed(c, id));
    const isCopy = other.file && edited.page && pageId(edited.page.bookmark.id) === named;
    return isCopy ? editedId : named;
  }

  private async store(id: string, text: string, page: Page | null): Promise<Response> {
    const { c } = this;
    // The editor's revision says nothing about a page of another id, which must not be there yet.
    const draft = id === this.editedId ? this.draft : { base: this.draft.base && "" };
    const base = saveDraft(c.get("runtime"), id, text, draft);
    if (base === null) return await this.conflict(id, text);
    const saved = pageNamed(c, id).page;
    const state = editorState(c, id, page ? noticeAbout(page) : undefined);
    return await this.present(text, saved, { ...state, base });
  }

  private gone(id: string, base: string): Response {
    const newId = movedPage(this.c.get("runtime"), id, base);
    const fate = newId ? `is now at ${pageUrl(newId)}` : "was renamed or deleted";
    const text = `Not saved: the page ${id} ${fate}. Your text is still here.`;
    return this.reject(409, { state: "warn", text }, { conflict: "Save here anyway" });
  }

  private async conflict(id: string, text: string): Promise<Response> {
    const cause = id === this.editedId ? "changed on disk since you opened it" : "exists already";
    const message = `Not saved: the page ${id} ${cause}. ` +
      "Overwriting it makes these changes, and keeps the other text in History.";
    const theirs = sourceOf(pageNamed(this.c, id)) ?? "";
    const { diffTexts } = await import("../../core/pages/diff.ts");
    const conflictHtml = renderView("pages/diff", { lines: diffTexts(theirs, text) });
    const choice = { conflict: "Overwrite it", conflictHtml };
    return this.reject(409, { state: "warn", text: message }, choice);
  }

  private async present(text: string, page: Page | null, state: EditorState) {
    const { c, params } = this;
    const mode = modeOf(params);
    if (mode === "source") return showSource(c, text);
    if (!page) return this.editor(text, state, 200);
    if (mode === "render") return await showPage(c, page, params, { transient: state.id === null });
    const shown = asTyped(page, this.wantsJson ? this.typed : text);
    const problems = await findProblems(c.get("runtime"), shown, c.env.service.config());
    return this.editor(text, { ...state, problems }, 200);
  }

  /** Gives the text back with the reason, still based on the revision that it started from. */
  private reject(
    status: ContentfulStatusCode,
    notice: Notice,
    choice: Partial<EditorState> = {},
  ): Response {
    const state = editorState(this.c, this.editedId, notice);
    const held = { base: this.draft.base ?? state.base, ...choice };
    return this.editor(this.typed, { ...state, ...held, isHeldBack: true }, status);
  }

  private get wantsJson(): boolean {
    return this.c.req.header("Accept") === "application/json";
  }

  private editor(text: string, state: EditorState, status: ContentfulStatusCode): Response {
    return this.wantsJson ? this.c.json(state, status) : showEditor(this.c, text, state, status);
  }
}

/** Saves `instruction` under its BOOKMARK, else under `editedId`; with neither it is transient. */
export async function savePosted(c: WebContext, editedId: string | null): Promise<Response> {
  requireEditor(c);
  return await new Submission(c, editedId, await parametersOf(c)).answer();
}
