// How PostgreSQL orders each of its types.
import type postgres from "postgres";
import type { ColumnOrder } from "../types.ts";

/** Each type's own number, and its array's. A type that is not here is ordered by its bytes. */
const TYPES: [ColumnOrder | "text", ...[type: number, array: number][]][] = [
  ["number", [20, 1016], [21, 1005], [23, 1007], [26, 1028], [700, 1021], [701, 1022]],
  ["number", [1700, 1231]],
  ["text", [25, 1009], [1042, 1014], [1043, 1015]],
  ["money", [790, 791]],
  ["moment", [1082, 1182], [1083, 1183], [1114, 1115], [1184, 1185], [1266, 1270]],
  ["duration", [1186, 1187]],
  ["address", [650, 651], [869, 1041]],
  [{ rangeOf: "number" }, [3904, 3905], [3906, 3907], [3926, 3927]],
  [{ rangeOf: "moment" }, [3908, 3909], [3910, 3911], [3912, 3913]],
];

const CATALOG = `SELECT
  (SELECT datcollate FROM pg_database WHERE datname = current_database()) AS collation,
  (SELECT json_agg(json_build_array(oid::int8, typarray::int8, ARRAY(
    SELECT enumlabel FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder)))
  FROM pg_type t WHERE oid IN (SELECT enumtypid FROM pg_enum)) AS enums`;

/** By the number of a type. Call it outside a transaction, which a refusal would abort. */
export async function readOrders(sql: postgres.ReservedSql): Promise<Map<number, ColumnOrder>> {
  // Other databases speak this protocol too, and may have no such catalog.
  const [catalog] = await sql.unsafe(CATALOG).catch(() => []);
  const textOrder = /^(C|POSIX)\b/.test(catalog?.collation) ? "bytes" : "dictionary";
  const orders = new Map<number, ColumnOrder>();
  const add = (order: ColumnOrder, [type, array]: number[]) => {
    orders.set(type, order).set(array, { arrayOf: order });
  };
  for (const [order, ...types] of TYPES) {
    for (const numbers of types) add(order === "text" ? textOrder : order, numbers);
  }
  for (const [type, array, labels] of catalog?.enums ?? []) add({ labels }, [type, array]);
  return orders;
}
