// Writes rows of text as typed Parquet. The schema comes first in time, yet the last row may not fit it, so the rows
// are spooled while their types are chosen, and are then encoded a row group at a time.
import { ByteWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { CommandError, type Context } from "mytool";
import { show, warn } from "../messages.js";
import type { Blocks } from "../write/write-output.js";
import { TypeChooser, type OutputColumn } from "./parquet-schema.js";
import type { StoredValue } from "./parquet-types.js";
import { ValueSpool } from "./spool.js";

/** A row group ends at whichever of these comes first. The first is DuckDB's own size. */
const GROUP_ROWS = 122_880;
const GROUP_CELLS = 1_000_000;
const GROUP_CHARACTERS = 32_000_000;

/** A row's cells. Those that it lacks at its end are null. */
export type TextRow = readonly (string | null)[];

/** @param columns - More may be added while the rows are read. */
export async function* encodeParquet(
  columns: readonly OutputColumn[],
  batches: AsyncIterable<readonly TextRow[]>,
  folder: string | undefined,
  context: Context | undefined,
): Blocks {
  const spool = new ValueSpool<readonly TextRow[]>(folder);
  const choosers: TypeChooser[] = [];
  const chooserOf = (index: number): TypeChooser => (choosers[index] ??= new TypeChooser(columns[index]!));
  let total = 0;
  try {
    for await (const rows of batches) {
      for (const row of rows) {
        for (let index = 0; index < row.length; index++) if (row[index] !== null) chooserOf(index).add(row[index]!);
      }
      await spool.append(rows);
      total += rows.length;
    }
    if (columns.length === 0)
      throw new CommandError("The input has no columns, and a Parquet file needs one.", { code: "NO_COLUMNS" });
    const chosen = columns.map(({ name, type }, index) => {
      const choice = chooserOf(index).choose();
      const { misfit } = chooserOf(index);
      if (misfit !== undefined) {
        const reason = `no Parquet type holds both ${show(misfit)} and its ${type} values exactly`;
        warn(context, `The column ${show(name)} is written as text, because ${reason}.`);
      }
      return { name, ...choice };
    });
    const schema = [
      { name: "schema", num_children: columns.length },
      ...chosen.map(({ name, type }) => ({ ...type, name, repetition_type: "OPTIONAL" })),
    ] as SchemaElement[];
    const bytes = new ByteWriter();
    const writer = new ParquetWriter({ writer: bytes, schema, createdBy: "mytool" });
    const takeBytes = (): Buffer => {
      const block = Buffer.from(bytes.getBuffer());
      bytes.index = 0;
      return block;
    };
    const startGroup = (): { name: string; data: (StoredValue | null)[] }[] =>
      chosen.map(({ name }) => ({ name, data: [] }));
    let [columnData, count, characters, done] = [startGroup(), 0, 0, 0];
    for await (const rows of spool.read()) {
      context?.signal.throwIfAborted();
      for (const row of rows) {
        for (let index = 0; index < chosen.length; index++) {
          const text = row[index] ?? null;
          columnData[index]!.data.push(text === null ? null : chosen[index]!.encode(text));
          characters += text?.length ?? 0;
        }
        const isFull = ++count === GROUP_ROWS || count * chosen.length >= GROUP_CELLS || characters >= GROUP_CHARACTERS;
        if (++done < total && !isFull) continue;
        await writer.write({ columnData, rowGroupSize: count });
        [columnData, count, characters] = [startGroup(), 0, 0];
        context?.progress({ label: "Writing", done, total, unit: "rows" });
        yield takeBytes();
      }
    }
    await writer.finish();
    yield takeBytes();
  } finally {
    spool.close();
  }
}
