// The second pass over records, which writes them as delimited rows.
import { CommandError } from "mytool";
import { CellWriter, type RowStyle } from "./cell-writer.js";
import { Cursor, type Field, type RecordInput, type RecordSink } from "./records.js";
import type { Survey } from "./survey.js";
import type { Blocks } from "./write-output.js";

const BLOCK_BYTES = 1 << 20;

class RowWriter implements RecordSink {
  /** One buffer is filled while the other is written out. Each has room for a block and some more rows. */
  #filling = Buffer.allocUnsafeSlow(2 * BLOCK_BYTES);
  #spare = Buffer.allocUnsafeSlow(2 * BLOCK_BYTES);
  #length = 0;
  rowCount = 0;
  readonly #separator: Buffer;
  readonly #writeCell = (text: string, isText: boolean): string => this.cells.writeCell(text, isText);

  constructor(
    private readonly survey: Survey,
    private readonly cells: CellWriter,
  ) {
    this.#separator = Buffer.from(cells.style.separator);
    this.#append(cells.writeHeader([...survey.indexes.keys()]));
  }

  get isFull(): boolean {
    return this.#length >= BLOCK_BYTES;
  }

  takeRecord(fields: readonly Field[]): void {
    const row: string[] = [];
    for (const { name, text, isText } of fields) {
      const index = this.survey.indexes.get(name);
      if (index === undefined) throw inputChanged();
      row[index] = this.cells.writeCell(text, isText);
    }
    this.#append(this.cells.writeRow(row));
    this.rowCount++;
  }

  takeJson(bytes: Buffer, cursor: Float64Array): void {
    const { native } = this.survey;
    if (native === undefined) return;
    const { guardsFormulas, marksNulls = false } = this.cells.style;
    cursor[Cursor.records] = 0;
    cursor[Cursor.written] = this.#length;
    const [out, separator] = [this.#filling, this.#separator];
    native.loops.writeJsonRows(native.keys, bytes, cursor, out, separator, guardsFormulas, marksNulls, this.#writeCell);
    this.#length = cursor[Cursor.written]!;
    this.rowCount += cursor[Cursor.records]!;
  }

  takeBlock(): Buffer {
    const block = this.#filling.subarray(0, this.#length);
    [this.#filling, this.#spare, this.#length] = [this.#spare, this.#filling, 0];
    return block;
  }

  #append(text: string): void {
    const length = this.#length + Buffer.byteLength(text);
    if (length > this.#filling.length) this.#filling = Buffer.concat([this.#filling], length);
    this.#filling.write(text, this.#length);
    this.#length = length;
  }
}

const inputChanged = (): Error => new CommandError("The input was changed while it was being read.");

/**
 * Writes surveyed records under a header of their keys, in blocks of whole rows.
 *
 * @param label - What progress is shown as, or the empty text for none.
 */
export async function* writeRows(input: RecordInput, survey: Survey, style: RowStyle, label: string): Blocks {
  if (survey.indexes.size === 0) return;
  const writer = new RowWriter(survey, new CellWriter(style, survey.indexes.size));
  const steps = input.walk(writer, label);
  try {
    while (!(await steps.next()).done) if (writer.isFull) yield writer.takeBlock();
  } finally {
    await steps.return();
  }
  if (writer.rowCount !== survey.rowCount) throw inputChanged();
  yield writer.takeBlock();
}
