import { CommandError } from "mytool";
import { formatMoment } from "../values/dates.js";
import type { Field } from "./json-records.js";

/** Records that a program already holds. */
export type Records = Iterable<object> | AsyncIterable<object>;

function formatValue(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (value instanceof Date)
    return Number.isNaN(value.getTime())
      ? String(value)
      : formatMoment({ milliseconds: value.getTime(), finerDigits: "" });
  if (typeof value !== "object") return Object.is(value, -0) ? "-0" : String(value);
  return JSON.stringify(value, (_, part: unknown) => {
    if (part instanceof Map) return Object.fromEntries(part) as unknown;
    return part instanceof Set ? [...(part as Set<unknown>)] : typeof part === "bigint" ? String(part) : part;
  });
}

export async function* readObjectRecords(records: Records): AsyncGenerator<Field[][], void, undefined> {
  let batch: Field[][] = [];
  let count = 0;
  for await (const record of records) {
    count++;
    if (typeof record !== "object" || record === null || Array.isArray(record)) {
      throw new CommandError(`Record ${count} is not an object with a value for each column.`, { code: "BAD_RECORD" });
    }
    const entries: [unknown, unknown][] =
      record instanceof Map ? [...(record as Map<unknown, unknown>)] : Object.entries(record);
    batch.push(
      entries.map(([name, value]) => ({
        name: String(name),
        text: formatValue(value),
        isText: typeof value === "string",
      })),
    );
    if (batch.length < 512) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}
