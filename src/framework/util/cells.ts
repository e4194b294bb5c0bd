// How one value is written, as JSON and as text.
import { CommandError } from "../api/errors.js";

/** Valid JSON for any value. What JSON lacks is kept: a bigint or an infinity as a string, a Map as an object, a Set as an array. */
export function toJson(value: unknown, indent?: number): string {
  const flat = flattenRow(value);
  if (flat !== undefined) return JSON.stringify(flat, undefined, indent);
  if (value instanceof Date) return JSON.stringify(formatDate(value));
  if (isPlainData(value, PLAIN_DEPTH)) return JSON.stringify(value, undefined, indent);
  try {
    return JSON.stringify(value, replaceForJson, indent) ?? "null";
  } catch (error) {
    // A collection that contains itself is copied at each level by the replacer, and so overflows the stack.
    const isCircular = error instanceof RangeError || containsItself(value, new Set());
    throw isCircular ? new CommandError("The result cannot be printed: it contains itself.", { cause: error }) : error;
  }
}

function containsItself(value: unknown, above: Set<unknown>): boolean {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return false;
  if (above.has(value)) return true;
  const parts = value instanceof Map || value instanceof Set ? [...value.values()] : Object.values(value);
  above.add(value);
  const isCircular = parts.some((part) => containsItself(part, above));
  above.delete(value);
  return isCircular;
}

/** How deep `isPlainData` looks. The limit also ends the look at a value that contains itself. */
const PLAIN_DEPTH = 4;

/** Whether JSON holds a value as it is, so that it needs no replacer. */
function isPlainData(value: unknown, depth: number): boolean {
  if (typeof value !== "object")
    return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
  if (value === null) return true;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (depth === 0 || (prototype !== Object.prototype && prototype !== Array.prototype)) return false;
  if (Array.isArray(value)) return value.every((item) => isPlainData(item, depth - 1));
  for (const key in value) if (!isPlainData((value as Record<string, unknown>)[key], depth - 1)) return false;
  return !isIterable(value);
}

/** An ordinary row, made ready for `JSON.stringify` without a replacer, which is several times slower. */
function flattenRow(value: unknown): object | undefined {
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype)
    return undefined;
  const row: Record<string, unknown> = { ...value };
  for (const key in row) {
    const cell = row[key];
    if (cell instanceof Date) row[key] = formatDate(cell);
    else if (typeof cell !== "string" && typeof cell !== "boolean" && cell !== null && !Number.isFinite(cell))
      return undefined;
  }
  return row;
}

function replaceForJson(this: unknown, key: string, value: unknown): unknown {
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
  if (typeof value !== "object" && typeof value !== "string") return value;
  // By now `toJSON` has run on dates and buffers, so look at what it was called on.
  const original = (this as Record<string, unknown>)[key];
  if (typeof original !== "object" || original === null) return value;
  if (original instanceof Date) return formatDate(original);
  if (original instanceof Buffer) return [...original];
  if (value instanceof Map) return fromMap(value as Map<unknown, unknown>);
  const shown = reveal(value);
  return !Array.isArray(shown) && isIterable(shown) ? [...shown] : shown;
}

/** An object where the keys stay distinct as text, and otherwise a list of pairs. */
function fromMap(map: ReadonlyMap<unknown, unknown>): object {
  const keys = [...map.keys()];
  const keepsKeys = keys.every((key) => typeof key !== "object") && new Set(keys.map(String)).size === map.size;
  return keepsKeys ? Object.fromEntries([...map].map(([key, value]) => [String(key), value])) : [...map];
}

function formatDate(date: Date): string | null {
  return Number.isNaN(date.getTime()) ? null : date.toISOString().replace("T00:00:00.000Z", "");
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.asyncIterator in value;
}

/** Whether a result is produced as it is read, unlike an array. */
export function isIterator(value: unknown): boolean {
  return isAsyncIterable(value) || (isIterable(value) && "next" in value);
}

/** What stands for an object whose content is not in its properties, and which would print as `{}`. */
function reveal(value: unknown): unknown {
  if (typeof value !== "object" || value === null || value.constructor === Object || isIterable(value)) return value;
  if (value instanceof Error) return { ...value, name: value.name, message: value.message };
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  const hasOwnText = typeof value.toString === "function" && value.toString !== Object.prototype.toString;
  return hasOwnText && Object.keys(value).length === 0 ? String(value) : value;
}

/** Gives what `toJSON` makes of an object that has one. As in JSON, a function is no data. */
export function simplify(value: unknown): unknown {
  if (typeof value === "function") return undefined;
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  if (value instanceof Date) return formatDate(value);
  return "toJSON" in value && typeof value.toJSON === "function" ? (value.toJSON as () => unknown)() : reveal(value);
}

/** The value as an object of named cells, if it is an object or a Map. */
export function asRecord(value: unknown): Readonly<Record<string, unknown>> | undefined {
  if (value instanceof Map)
    return Object.fromEntries([...(value as Map<unknown, unknown>)].map(([key, cell]) => [toCell(key), cell]));
  return typeof value === "object" && value !== null && !isIterable(value)
    ? (value as Record<string, unknown>)
    : undefined;
}

/** The text of one cell. Null is empty, and a structure is JSON. */
export function toCell(value: unknown): string {
  if (typeof value === "string") return value;
  const simple = simplify(value);
  if (simple === null || simple === undefined) return "";
  return typeof simple === "object" ? toJson(simple) : String(simple);
}
