// The JSON Schemas from which the table of kinds makes those of its one-word types.
import type { Constraints } from "../types.js";
import { pickConstraints } from "./constraints.js";

export type JsonSchema = { readonly [keyword: string]: unknown };

// Patterns rather than `format`, which validators may ignore, refuse to compile, or hold to a stricter standard.
export const INTEGER = "^[+-]?\\d+$";
export const NUMBER = "^[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?$";
export const SIZE = "^(\\d+\\.?\\d*|\\.\\d+) ?[kmgtpKMGTP][iI]?[bB]?$|^\\d+ ?[bB]?$";
export const DURATION = "^0$|^((\\d+\\.?\\d*|\\.\\d+) ?(ms|[wdhms]) ?)+$";
const DATE = "^\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?(Z|[+-]\\d\\d(:?\\d\\d)?)?)?$";
export const DATE_SCHEMA = textSchema("An ISO 8601 date, or date and time, in UTC unless it has a zone", DATE);
export const URL_SCHEMA = textSchema("A URL", "^[A-Za-z][A-Za-z0-9+.-]*:");

export function textSchema(title: string, pattern: string): JsonSchema {
  return { type: "string", title, pattern };
}

export function pathSchema(kind: "file" | "folder", constraints: Constraints): JsonSchema {
  return { type: "string", title: `The path of a ${kind}`, minLength: 1, ...pickConstraints(constraints, "string") };
}

export function numberSchema(type: "number" | "integer", constraints: Constraints): JsonSchema {
  return { type, ...pickConstraints(constraints, "number") };
}

/** A number that cannot be negative. */
export function amountSchema(type: "number" | "integer", constraints: Constraints): JsonSchema {
  return { ...numberSchema(type, constraints), minimum: Math.max(0, constraints.minimum ?? 0) };
}
