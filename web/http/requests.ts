// The bodies that the workspace sends.
import * as v from "valibot";
import { MAX_PREVIEW_MB, MAX_TIMEOUT_SECONDS } from "../../core/http/defaults.ts";
import { AUTH, DRAFT, ROW } from "../../core/http/mod.ts";

const name = v.pipe(v.string(), v.trim(), v.nonEmpty());
const values = v.array(v.tuple([v.string(), v.string()]));
const base64 = v.pipe(
  v.string(),
  v.regex(/^[A-Za-z\d+/]*={0,2}$/),
  v.check((text) => text.length % 4 === 0),
);
const parent = v.string();
const existing = { id: v.string(), revision: v.string() };

export const NEW_COLLECTION = v.object({ name });

export const IMPORT = v.object({ fileName: v.string(), base64 });

export const EDIT = v.variant("action", [
  v.object({ action: v.literal("add-request"), parent, draft: DRAFT }),
  v.object({ action: v.literal("save-request"), ...existing, draft: DRAFT }),
  v.object({ action: v.literal("add-folder"), parent, name, auth: AUTH }),
  v.object({ action: v.literal("save-folder"), ...existing, name, auth: AUTH }),
  v.object({
    action: v.literal("save-collection"),
    revision: v.string(),
    name,
    auth: AUTH,
    variables: v.array(ROW),
  }),
  v.object({ action: v.literal("set-values"), values }),
  v.object({ action: v.literal("remove"), ...existing }),
]);

export const CURL = v.object({ draft: DRAFT, values });

export const SEND = v.object({
  ...CURL.entries,
  /** Chosen by the client, to cancel it by. */
  id: v.string(),
  timeoutSeconds: v.pipe(v.number(), v.minValue(0), v.maxValue(MAX_TIMEOUT_SECONDS)),
  sizeMb: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_PREVIEW_MB)),
  /** The files that the body names. */
  files: v.array(v.object({ path: v.string(), type: v.string(), base64 })),
});
