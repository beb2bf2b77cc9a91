// A post from the editor.
import type { ContentfulStatusCode } from "hono/utils/http-status";
import {
  findPage,
  type Page,
  pageFromText,
  pageId,
  pageInFile,
  parseStash,
  saveDraft,
  textToStore,
  urlInFile,
} from "../../core/pages/mod.ts";
import type { WebContext } from "../context.ts";
import { describeFailure } from "../failures.ts";
import { type Parameters, parametersOf } from "../request/parameters.ts";
import type { EditorState, Notice } from "./editor-state.ts";
import {
  editorState,
  readOnlySourceNotice,
  requireEditor,
  showEditor,
  showSource,
  sourceOf,
} from "./editor.ts";
import { modeOf } from "./modes.ts";
import { showPage } from "./show.ts";
import { requireTransient } from "./transient.ts";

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

class Submission {
  private readonly typed: string;
  private readonly params: Parameters;
  private readonly base?: string;
  private readonly isPreview: boolean;

  constructor(
    private readonly c: WebContext,
    private readonly editedId: string | null,
    { editor_base, editor_overwrite, editor_preview, ...params }: Parameters,
  ) {
    this.typed = (params.instruction ?? "").replace(/\r\n?/g, "\n");
    this.params = params;
    this.base = editor_overwrite ? undefined : editor_base;
    this.isPreview = Boolean(editor_preview);
  }

  async answer(): Promise<Response> {
    try {
      return await this.save();
    } catch (error) {
      const { status, message } = describeFailure(this.c, error);
      return this.reject(status, { state: "error", text: `Not saved. ${message}` });
    }
  }

  /** A file that need not be a page, such as a URL bookmark or a nav fragment, is kept as typed. */
  private savePlainFile(id: string): Response | Promise<Response> | null {
    const { c, typed } = this;
    const existing = findPage(c.get("runtime"), c.env.service.config, id);
    const draft = { path: "", text: typed, skill: null };
    const isFragment = pageInFile(draft, id) !== null;
    const isPlain = !existing.page && (existing.file !== null || urlInFile(draft) !== null);
    return isFragment || isPlain ? this.store(id, `${typed.trimEnd()}\n`, null) : null;
  }

  /** Play or Preview alone must not cut a page off from its skill, or a provider from its actions. */
  private presentUntouched(id: string): Response | Promise<Response> | null {
    const { c, typed } = this;
    const found = findPage(c.get("runtime"), c.env.service.config, id);
    const notice = readOnlySourceNotice(found);
    if (!notice || sourceOf(found)?.trim() !== typed.trim()) return null;
    return this.present(typed, found.page, editorState(c, id, notice));
  }

  private save(): Response | Promise<Response> {
    const { c, editedId, typed } = this;
    modeOf(this.params);
    const untouched = editedId === null ? null : this.presentUntouched(editedId);
    if (untouched) return untouched;
    let page: Page;
    try {
      page = pageFromText(typed);
    } catch (error) {
      const saved = editedId === null ? null : this.savePlainFile(editedId);
      if (saved) return saved;
      throw error;
    }
    const id = page.bookmark.id ? pageId(page.bookmark.id) : editedId;
    if (id !== null) return this.store(id, textToStore(page, id, typed), page);
    requireTransient(c);
    const notice: Notice = {
      state: "info",
      text: "This page has no BOOKMARK, so it is not saved.",
    };
    return this.present(typed, page, editorState(c, null, notice));
  }

  private store(id: string, text: string, page: Page | null): Response | Promise<Response> {
    const { c } = this;
    if (saveDraft(c.get("runtime"), id, text, this.base) === null) {
      const cause = id === this.editedId ? "changed on disk since you opened it" : "exists already";
      return this.reject(409, { state: "warn", text: `Not saved: the page ${id} ${cause}.` });
    }
    const saved = findPage(c.get("runtime"), c.env.service.config, id).page;
    return this.present(text, saved, editorState(c, id, page ? noticeAbout(page) : undefined));
  }

  private present(text: string, page: Page | null, state: EditorState) {
    const { c, params } = this;
    const mode = modeOf(params);
    if (mode === "source") return showSource(c, text);
    if (mode === "edit" || !page) return this.editor(text, state, 200);
    return showPage(c, page, params, { transient: state.id === null, withoutBar: this.isPreview });
  }

  /** Gives the text back with the reason, still based on the revision that it started from. */
  private reject(status: ContentfulStatusCode, notice: Notice): Response {
    const state = editorState(this.c, this.editedId, notice);
    const held = { ...state, base: this.base ?? state.base, conflict: status === 409 };
    return this.editor(this.typed, held, status);
  }

  private editor(text: string, state: EditorState, status: ContentfulStatusCode): Response {
    const wantsJson = this.c.req.header("Accept") === "application/json";
    return wantsJson ? this.c.json(state, status) : showEditor(this.c, text, state, status);
  }
}

/** Saves `instruction` under its BOOKMARK, else under `editedId`; with neither it is transient. */
export async function savePosted(c: WebContext, editedId: string | null): Promise<Response> {
  requireEditor(c);
  return await new Submission(c, editedId, await parametersOf(c)).answer();
}
