import { CommandError, type Context } from "mytool";
import { ValueSpool } from "../formats/spool.js";
import { BATCH_RECORDS } from "../scan/batch.js";
import { formatMoment } from "../values/dates.js";
import type { Field, RecordInput, RecordSink } from "./records.js";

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

async function* splitObjects(records: Records): AsyncGenerator<Field[][], void, undefined> {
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
    if (batch.length < BATCH_RECORDS) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

/** A program's records. An iterator gives them only once, so the first pass spools them for the next. */
export class ObjectRecords implements RecordInput {
  readonly #spool: ValueSpool<Field[][]>;
  #isSpooled = false;

  constructor(
    private readonly records: Records,
    folder: string | undefined,
    private readonly context: Context | undefined,
  ) {
    this.#spool = new ValueSpool(folder);
  }

  async *walk(sink: RecordSink, label: string): AsyncGenerator<void, void, undefined> {
    let done = 0;
    for await (const batch of this.#isSpooled ? this.#spool.read() : splitObjects(this.records)) {
      this.context?.signal.throwIfAborted();
      if (!this.#isSpooled) await this.#spool.append(batch);
      for (const fields of batch) {
        sink.takeRecord(fields);
        if (sink.isFull) yield;
      }
      this.context?.progress({ label, done: (done += batch.length), unit: "records" });
    }
    this.#isSpooled = true;
  }

  close(): void {
    this.#spool.close();
  }
}
