import { CommandError, type Context } from "mytool";
import type { Column, FileFormat, Row, TextFileColumnsOptions } from "../options.js";
import { describeTable, openTable, type Table } from "../sniff/open-table.js";
import { readRows } from "./read-rows.js";

/**
 * A delimited file, read as typed rows in constant memory.
 *
 * @example
 * ```ts
 * const file = await new TextFileColumns("sales.csv").open();
 * for await (const row of file) console.log(row.amount);
 * await file.close();
 * ```
 */
export class TextFileColumns implements AsyncIterable<Row> {
  readonly #file: string;
  readonly #options: TextFileColumnsOptions;
  readonly #context: Context | undefined;
  readonly #passes = new Set<AsyncGenerator<Row[], void, undefined>>();
  #opening: Promise<Table> | undefined;
  #table: Table | undefined;

  /**
   * @param file - The file, which may be compressed with gzip, or `-` for standard input.
   * @param options - What is known of the format, and which rows to read.
   * @param context - Receives warnings and progress. Without it, warnings go to `process.emitWarning`.
   */
  constructor(file: string, options: TextFileColumnsOptions = {}, context?: Context) {
    this.#file = file;
    this.#options = options;
    this.#context = context;
  }

  /** Finds the file's format. Iterating does so too, if it has not been done. */
  async open(): Promise<this> {
    await this.#openOnce();
    return this;
  }

  /** Ends any iteration and forgets the format, so that the next `open` finds it afresh. */
  async close(): Promise<void> {
    const table = await this.#opening?.catch(() => undefined);
    this.#opening = this.#table = undefined;
    table?.body.source.bytes.close();
    await Promise.all([...this.#passes].map((pass) => pass.return()));
  }

  /** What `open` found. */
  get format(): FileFormat {
    if (this.#table === undefined) throw new CommandError(`${this.#file} is not open. Await open() first.`);
    return describeTable(this.#table);
  }

  /** The names and types that `open` found. */
  get columns(): readonly Column[] {
    return this.format.columns;
  }

  /** The rows, some hundreds at a time, which is the fastest way. Each call starts from the first row. */
  async *batches(): AsyncGenerator<Row[], void, undefined> {
    const pass = readRows(await this.#openOnce(), (row) => row);
    this.#passes.add(pass);
    try {
      yield* pass;
    } finally {
      this.#passes.delete(pass);
    }
  }

  /** The rows, one at a time. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Row> {
    return flatten(this.batches());
  }

  async #openOnce(): Promise<Table> {
    try {
      return (this.#table = await (this.#opening ??= openTable(this.#file, this.#options, this.#context)));
    } catch (error) {
      this.#opening = undefined;
      throw error;
    }
  }
}

/** Written by hand, as an async generator costs several times as much for each item. */
export function flatten<Item>(batches: AsyncGenerator<Item[], void, undefined>): AsyncIterableIterator<Item> {
  let items: Item[] = [];
  let index = 0;
  let refilling: Promise<boolean> | undefined;
  const refill = async (): Promise<boolean> => {
    const step = await batches.next().finally(() => (refilling = undefined));
    [items, index] = [step.value ?? [], 0];
    return step.done === true;
  };
  const iterator: AsyncIterableIterator<Item> = {
    next() {
      if (index < items.length) return Promise.resolve({ done: false, value: items[index++]! });
      return (refilling ??= refill()).then((done) => (done ? { done, value: undefined } : iterator.next()));
    },
    async return() {
      items = [];
      await batches.return();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
