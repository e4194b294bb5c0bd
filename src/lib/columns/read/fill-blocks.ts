import type { Batch } from "../scan/batch.js";
import type { Table } from "../sniff/open-table.js";
import type { Blocks } from "../write/write-output.js";
import type { Selection } from "./select-records.js";

/** Writes records in some format: the usual ones by a native loop, and any by its twin. */
export interface RecordWriter {
  /**
   * Writes `records` from `cursor[0]` on, to `out` from `cursor[1]` on, and moves both. It stops at a record that is
   * unusual or may not fit.
   */
  readonly writeUsual?: (batch: Batch, records: Int32Array, out: Buffer, cursor: Uint32Array) => void;
  writeAny(batch: Batch, record: number): string | Buffer;
}

const BLOCK_SIZE = 1 << 20;
/** After this many unusual records in a row, the native loop is only tried now and then, as each call costs time. */
const PATIENCE = 8;

/** Writes selected records into large blocks. Those before a fault are given before it. */
export async function* fillBlocks(table: Table, selections: AsyncIterable<Selection>, writer: RecordWriter): Blocks {
  const buffers = [Buffer.allocUnsafeSlow(BLOCK_SIZE), Buffer.allocUnsafeSlow(BLOCK_SIZE)];
  const cursor = Uint32Array.of(0, 0);
  // A pipe may fall silent, and the rows that it has given should not wait for it.
  const isPipe = table.body.source.bytes.size === undefined;
  let unusualInARow = 0;

  function take(): Buffer {
    const block = buffers[0]!.subarray(0, cursor[1]);
    buffers.reverse();
    cursor[1] = 0;
    return block;
  }

  /** Writes until the records end or the block is half full. It gives back a record that is too large for a block. */
  function fill({ batch, records }: Selection): Buffer | undefined {
    const out = buffers[0]!;
    while (cursor[0]! < records.length) {
      const from = cursor[0]!;
      if (unusualInARow < PATIENCE || unusualInARow % PATIENCE === 0) writer.writeUsual?.(batch, records, out, cursor);
      if (cursor[0]! > from) unusualInARow = 0;
      if (cursor[0] === records.length || cursor[1]! > BLOCK_SIZE / 2) break;
      unusualInARow++;
      const line = writer.writeAny(batch, records[cursor[0]!++]!);
      if (3 * line.length > BLOCK_SIZE / 2) return Buffer.from(line);
      cursor[1]! += typeof line === "string" ? out.write(line, cursor[1]!) : line.copy(out, cursor[1]);
    }
    return undefined;
  }

  try {
    for await (const selection of selections) {
      for (cursor[0] = 0; cursor[0] < selection.records.length;) {
        const large = fill(selection);
        if (cursor[1]! > (large !== undefined || isPipe ? 0 : BLOCK_SIZE / 2)) yield take();
        if (large !== undefined) yield large;
      }
    }
  } finally {
    if (cursor[1]! > 0) yield take();
  }
}
