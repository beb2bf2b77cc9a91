import { readAsset } from "../../runtime/executable/assets.ts";
import type { Runtime } from "../../runtime/types.ts";
import { cellText } from "./cells.ts";
import type { Profile } from "./profiles.ts";
import { type RunOptions, runScript } from "./run.ts";
import type { Cell, Failure, Table } from "./types.ts";

export interface Schema {
  tables: Table[];
  failure: Failure | null;
}

function isSet(cell: Cell): boolean {
  return cellText(cell) === "1";
}

/** Each query in `schema/` gives one row for each column, with these fields. */
function toTables(rows: Cell[][]): Table[] {
  const tables = new Map<string, Table>();
  for (const [schema, name, isView, column, type, isKey, isRequired] of rows) {
    const key = JSON.stringify([schema, name]);
    const table = tables.get(key) ?? {
      schema: schema === null ? null : cellText(schema),
      name: cellText(name),
      isView: isSet(isView),
      columns: [],
    };
    tables.set(key, table);
    if (column === null) continue;
    table.columns.push({
      name: cellText(column),
      type: cellText(type),
      isKey: isSet(isKey),
      isRequired: isSet(isRequired),
    });
  }
  return [...tables.values()];
}

export async function readSchema(
  runtime: Runtime,
  profile: Profile,
  options: Pick<RunOptions, "password" | "signal" | "hosts">,
): Promise<Schema> {
  const query = readAsset(`core/sql/schema/${profile.settings.driver}.sql`);
  const { results, failure } = await runScript(runtime, profile, query, options);
  // The line is one of our query, and would mean nothing to the user.
  if (failure) return { tables: [], failure: { kind: failure.kind, message: failure.message } };
  return { tables: toTables(results[0].rows), failure: null };
}
