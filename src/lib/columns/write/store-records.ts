import { CommandError, formatDelimitedRow, type Context } from "mytool";
import { show } from "../messages.js";
import { MAX_COLUMNS, type Dialect } from "../scan/batch.js";
import { SpillFile, type Extent } from "../spill-file.js";
import { classify } from "../values/classify.js";
import { formatMoment, parseDate } from "../values/dates.js";
import { isCode } from "../values/numbers.js";
import type { Field } from "./json-records.js";
import { enclose, needsQuotes } from "./quote-cell.js";
import type { Blocks } from "./write-output.js";

interface StoreStyle {
  readonly separator: string;
  readonly guardsFormulas: boolean;
  readonly folder: string | undefined;
}

/** Rows that wait for the header beyond this much go to a temporary file. */
const MOST_BYTES_HELD = 32_000_000;

/** Whether reading would turn a text into a value that prints in another way. */
function passesForValue(text: string): boolean {
  const look = classify(text);
  if (look !== "date") return look === "boolean" || (look === "number" && !isCode(text));
  const moment = parseDate(text, "dmy", false);
  return moment === undefined || formatMoment(moment) !== text;
}

class CellWriter {
  readonly #dialect: Dialect;

  constructor(private readonly style: StoreStyle) {
    this.#dialect = {
      separator: style.separator,
      isRun: style.separator.trim() === "" && style.separator !== "\t",
      quote: '"',
      backslash: false,
    };
  }

  writeValue({ name, text, isText }: Field): string {
    if (/\p{Surrogate}/u.test(text)) {
      throw new CommandError(
        `${show(text)}, under ${show(name)}, holds half of a surrogate pair, which UTF-8 cannot store.`,
        { code: "UNWRITABLE" },
      );
    }
    const cell = isText ? this.#guard(text) : text;
    const isMistakable =
      isText &&
      ((cell.startsWith("'") && cell.endsWith("'")) || (this.style.separator === "\t" && passesForValue(cell)));
    return isMistakable || needsQuotes(cell, this.#dialect) ? this.quote(cell) : cell;
  }

  /** If one name could pass for a value, all are quoted, which is what marks such a row as the header. */
  writeHeader(names: readonly string[]): string[] {
    const isDoubtful = names.some((name) => classify(name) !== "text");
    const isRisky = (name: string): boolean =>
      /[,;|\p{Cc}]|^(?:[#%'`]|\/\/|sep=)/u.test(name) || (names.length === 1 && /\W/.test(name));
    return names
      .map((name) => this.#guard(name))
      .map((name) => (isDoubtful || isRisky(name) || needsQuotes(name, this.#dialect) ? this.quote(name) : name));
  }

  quote(text: string): string {
    return enclose(text, this.#dialect);
  }

  /** The framework's rule says whether a spreadsheet would run the text. The quoting stays with this class. */
  #guard(text: string): string {
    if (!this.style.guardsFormulas || /^[\w']/.test(text)) return text;
    const write = (rawCells: boolean): string => formatDelimitedRow([text], { separator: ",", rawCells });
    return write(false) === write(true) ? text : `'${text}`;
  }
}

/**
 * Writes records under a header of every key that any of them has, in the order of first appearance.
 * The last record may bring a new key, so the rows wait until all have been seen.
 */
export async function* storeRecords(
  batches: AsyncIterable<Field[][]>,
  style: StoreStyle,
  context: Context | undefined,
): Blocks {
  const { separator } = style;
  const writer = new CellWriter(style);
  const columns = new Map<string, number>();
  const spill = new SpillFile(style.folder, context?.signal);
  const extents: Extent[] = [];
  let held: Buffer[] = [];
  let [heldBytes, rowCount] = [0, 0];

  function placeFields(fields: readonly Field[]): string[] {
    const cells: string[] = [];
    for (const field of fields) {
      if (!columns.has(field.name)) columns.set(field.name, columns.size);
      cells[columns.get(field.name)!] = writer.writeValue(field);
    }
    if (columns.size <= MAX_COLUMNS) return cells;
    throw new CommandError(
      `The records have more keys than the limit of ${MAX_COLUMNS.toLocaleString("en")} columns.`,
      { code: "TOO_MANY_COLUMNS" },
    );
  }

  function writeRow(cells: (string | null)[]): string {
    const [first] = cells;
    // Quotes keep an empty row from being skipped, and the only column from being split at another separator.
    if (!cells.some(Boolean)) cells[0] = writer.quote("");
    else if (
      columns.size === 1 &&
      first &&
      !first.startsWith('"') &&
      /[^\p{L}\d_.+/-]/u.test(first) &&
      classify(first) !== "date"
    )
      cells[0] = writer.quote(first);
    cells.length = columns.size;
    return `${cells.join(separator)}\n`;
  }
  const writeRows = (block: Buffer): Buffer =>
    Buffer.from((JSON.parse(block.toString()) as (string | null)[][]).map(writeRow).join(""));

  try {
    for await (const batch of batches) {
      held.push(Buffer.from(JSON.stringify(batch.map(placeFields))));
      heldBytes += held.at(-1)!.length;
      rowCount += batch.length;
      if (heldBytes < MOST_BYTES_HELD) continue;
      extents.push(...(await spill.append(held)));
      [held, heldBytes] = [[], 0];
    }
    if (columns.size === 0 && rowCount > 0)
      throw new CommandError("No record has a key, so there is no column to write.", { code: "BAD_RECORD" });
    if (columns.size === 0) return;
    yield Buffer.from(`${writer.writeHeader([...columns.keys()]).join(separator)}\n`);
    const room = Buffer.allocUnsafeSlow(2 * extents.reduce((most, { length }) => Math.max(most, length), 0));
    let done = 0;
    for await (const block of spill.read(extents, room)) {
      context?.signal.throwIfAborted();
      context?.progress({ label: "Writing", done: ++done, total: extents.length, unit: "blocks" });
      yield writeRows(block);
    }
    for (const block of held) yield writeRows(block);
  } finally {
    await spill.remove();
  }
}
