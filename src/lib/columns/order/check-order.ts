import { UsageError } from "mytool";
import { show } from "../messages.js";
import type { Batch } from "../scan/batch.js";
import { peekBatches } from "../scan/read-batches.js";
import type { Table } from "../sniff/open-table.js";
import { comparesByValue, type ColumnFormat } from "../values/column.js";
import { chooseKeyOrder, type KeyOrder } from "./key-order.js";
import { dropUnusedCollators, KeyBuilder } from "./keys.js";
import type { SortKey } from "./parse-keys.js";

export const findColumn = ({ columns }: Table, name: string): ColumnFormat =>
  columns.find((column) => column.name === name)!;

/** Follows the keys of a file's records, and finds the first that is out of order. */
export class OrderCheck {
  previousLine = 0;
  #previous: Buffer = Buffer.alloc(0);

  readonly keys: KeyBuilder;
  readonly #compare: KeyOrder["compare"];

  constructor(table: Table, givenKeys: readonly SortKey[], types: KeyTypes, warn?: (message: string) => void) {
    const keys = dropUnusedCollators(givenKeys, (name) => types.get(name)!);
    this.keys = new KeyBuilder(keys, applyKeyTypes(table, types), warn);
    this.#compare = chooseKeyOrder(keys).compare;
  }

  /** Builds a batch's keys, and gives its first record that should have come earlier, or -1. */
  findDisorder(batch: Batch): number {
    this.keys.build(batch);
    const { bytes, starts } = this.keys;
    let [previous, start, end] = [this.#previous, 0, this.#previous.length];
    for (let record = 0; record < batch.count; record++) {
      if (batch.isBlank(record)) continue;
      let before = start;
      let at = starts[record]!;
      if (this.#compare === undefined) {
        for (; before < end && previous[before] === bytes[at]; at++) before++;
        if (before < end && previous[before]! > bytes[at]!) return record;
      } else if (before < end && this.#compare(previous, before, bytes, at) > 0) return record;
      previous = bytes;
      start = starts[record]!;
      end = starts[record + 1]!;
      this.previousLine = batch.lineOf(record);
    }
    this.#previous = Buffer.from(previous.subarray(start, end));
    return -1;
  }
}

/** For each key, the column whose type all the tables compare by. */
export type KeyTypes = ReadonlyMap<string, ColumnFormat>;

function applyKeyTypes(table: Table, types: KeyTypes): ColumnFormat[] {
  return table.columns.map((column) => {
    const { type, measure } = types.get(column.name) ?? column;
    return { ...column, type, measure };
  });
}

/**
 * Sorting changes which rows come first, and with them the type that is found: of codes sorted as text, those made of
 * digits come first. So where the files allow both, the comparison is the one by which their first rows are in order.
 */
export async function chooseKeyTypes(tables: readonly Table[], keys: readonly SortKey[]): Promise<KeyTypes> {
  const choices = keys.map(({ name }) => {
    const columns = tables.map((table) => findColumn(table, name));
    const typed = columns.find(({ measure }) => measure === "amount") ?? columns.find(comparesByValue);
    const doubtful = columns.findIndex(({ doubt }) => doubt !== undefined);
    if (typed !== undefined && doubtful >= 0) {
      throw new UsageError(
        `${tables[doubtful]!.body.source.name}, column ${show(name)}: ${columns[doubtful]!.doubt}.`,
        { code: "AMBIGUOUS" },
      );
    }
    const text: ColumnFormat = { ...columns[0]!, type: "text", measure: undefined };
    return typed === undefined ? [text] : typed.isImposed ? [typed] : [typed, text];
  });
  const preferred: KeyTypes = new Map(choices.map(([column]) => [column!.name, column!]));
  const others = choices.flatMap(([, text]) =>
    text === undefined ? [] : [new Map([...preferred, [text.name, text]])],
  );
  if (others.length === 0 || (await startInOrder(tables, keys, preferred))) return preferred;
  for (const types of others) {
    // Plain numbers that are sorted as text are simply not sorted.
    const name = keys.find((key) => types.get(key.name) !== preferred.get(key.name))!.name;
    if ((await holdsText(tables, name, preferred)) && (await startInOrder(tables, keys, types))) return types;
  }
  return preferred;
}

async function* peekStart(table: Table): AsyncGenerator<Batch> {
  let bytes = 0;
  for await (const batch of peekBatches(table.body)) {
    yield batch;
    if ((bytes += batch.startOf(batch.count) - batch.startOf(0)) > 1_000_000) return;
  }
}

async function startInOrder(tables: readonly Table[], keys: readonly SortKey[], types: KeyTypes): Promise<boolean> {
  for (const table of tables) {
    const check = new OrderCheck(table, keys, types);
    for await (const batch of peekStart(table)) if (check.findDisorder(batch) >= 0) return false;
  }
  return true;
}

/** Whether the first rows of some table hold a value in a column that is not of the column's type. */
async function holdsText(tables: readonly Table[], name: string, types: KeyTypes): Promise<boolean> {
  for (const table of tables) {
    const column = findColumn(table, name);
    if (column.type === "text" && !column.isEmpty) return true;
    const keys = new KeyBuilder([{ name, isDescending: false }], applyKeyTypes(table, types));
    for await (const batch of peekStart(table)) {
      keys.build(batch);
      if (keys.hasMisfit) return true;
    }
  }
  return false;
}
