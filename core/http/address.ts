// Addresses as people write them, tokens and all, which `URL` would refuse or rewrite.
import type { Row } from "./model.ts";

export interface AddressParts {
  /** All before the query. */
  base: string;
  params: Row[];
  /** With its `#`, or empty. */
  hash: string;
}

function paramOf(pair: string): Row {
  const at = pair.indexOf("=");
  if (at < 0) return { key: pair, value: "", enabled: true, isBare: true };
  return { key: pair.slice(0, at), value: pair.slice(at + 1), enabled: true };
}

export function splitAddress(address: string): AddressParts {
  const [, base, query, hash] = /^([^?#]*)(?:\?([^#]*))?(.*)$/s.exec(address)!;
  return { base, params: query ? query.split("&").map(paramOf) : [], hash };
}

export function activeRows(rows: Row[]): Row[] {
  return rows.filter((row) => row.enabled && row.key !== "");
}

function pairOf({ key, value, isBare }: Row): string {
  const name = key.replace(/[&#=]/g, encodeURIComponent);
  return isBare && !value ? name : `${name}=${value.replace(/[&#]/g, encodeURIComponent)}`;
}

export function joinAddress({ base, params, hash }: AddressParts): string {
  const query = activeRows(params).map(pairOf).join("&");
  return base + (query && `?${query}`) + hash;
}

/** The rows for an edited address. Disabled rows stay, and so do descriptions. */
export function paramsFor(address: string, before: Row[]): Row[] {
  const typed = splitAddress(address).params.map((row) => {
    const rest = before.find(({ key, enabled }) => enabled && key === row.key)?.rest;
    return rest ? { ...row, rest } : row;
  });
  return [...typed, ...before.filter((row) => !row.enabled)];
}

/** A `:name` segment of a path. */
export const PATH_VARIABLE = /(?<=\/):([A-Za-z_][\w-]*)/g;

/** One row for each `:name` in the address, with the value that it had before. */
export function pathVariablesFor(address: string, before: Row[]): Row[] {
  const names = [...splitAddress(address).base.matchAll(PATH_VARIABLE)].map(([, name]) => name);
  return [...new Set(names)].map((key) => {
    return before.find((row) => row.key === key) ?? { key, value: "", enabled: true };
  });
}
