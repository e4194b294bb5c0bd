// Gives one sheet of a workbook as CSV, with a line for each of its rows.
import { CommandError, UsageError, type Context } from "mytool";
import type { ByteSource, Chunks } from "../input/byte-source.js";
import { faultAt, show, showAll, warn } from "../messages.js";
import type { FormatOptions } from "../options.js";
import { MAX_RECORD_BYTES } from "../scan/batch.js";
import { passesForValue } from "../write/cell-writer.js";
import type { ConvertedInput } from "./convert.js";
import { CHUNK_CHARACTERS, CSV_OPTIONS, keepStart, quoteText, writeText } from "./csv-text.js";
import { openRandomAccess } from "./spool.js";
import { Archive, PART_LIMITS } from "./xlsx-archive.js";
import { nameCell, SheetReader, type SheetCell, type SheetRow } from "./xlsx-sheet.js";
import { readWorkbook, type SheetEntry, type Workbook } from "./xlsx-workbook.js";

/** A sheet lists only the cells that hold something, so its width is found from its first rows. */
const SAMPLE_ROWS = 1000;
const SAMPLE_CELLS = 200_000;
const MOST_TITLE_ROWS = 20;

/** Where the table lies in a sheet, as its first rows show. */
interface Extent {
  readonly firstColumn: number;
  readonly lastColumn: number;
  /** Rows above this one hold a single cell. They are not padded, so that they are seen to be titles. */
  readonly firstWideRow: number;
  /** The columns that hold more numbers than texts. */
  readonly numeric: ReadonlySet<number>;
}

function measureSheet(sample: readonly SheetRow[], leftmost: number): Extent {
  const balance = new Map<number, number>();
  for (const { cells } of sample) {
    for (const { column, kind } of cells)
      balance.set(column, (balance.get(column) ?? 0) + (kind === "number" ? 1 : -1));
  }
  const titles = sample.findIndex(({ cells }) => cells.length > 1);
  const isWide = sample.filter(({ cells }) => cells.length > 1).length * 2 > sample.length - titles;
  return {
    firstColumn: Math.min(leftmost, ...balance.keys()),
    lastColumn: Math.max(...balance.keys()),
    firstWideRow: isWide && titles <= MOST_TITLE_ROWS ? (sample[titles]?.number ?? 0) : 0,
    numeric: new Set([...balance].filter(([, count]) => count >= 0).map(([column]) => column)),
  };
}

function writeCell({ column, text, kind }: SheetCell, { numeric }: Extent, hasDecimalComma: boolean): string {
  if (kind === "number") return hasDecimalComma ? writeText(text.replace(".", ",")) : text;
  if (kind === "other") return writeText(text);
  // Text stays text, except that a number typed as text among real numbers does not make text of them all.
  const isStrayNumber = numeric.has(column) && /^-?\d+(?:\.\d+)?$/.test(text) && !hasDecimalComma;
  return !isStrayNumber && passesForValue(text) ? quoteText(text) : writeText(text);
}

async function* convertSheet(reader: SheetReader, name: string, hasDecimalComma: boolean): Chunks {
  const batches = reader.readRows();
  const sample: SheetRow[] = [];
  let [cellCount, isWhole] = [0, false];
  while (!isWhole && sample.length < SAMPLE_ROWS && cellCount < SAMPLE_CELLS) {
    const { value: rows = [], done = false } = await batches.next();
    for (const row of rows) cellCount += sample[sample.push(row) - 1]!.cells.length;
    isWhole = done;
  }
  // Empty columns on the left are dropped only if no later row can use them.
  const extent = measureSheet(sample, isWhole ? Infinity : reader.statedFirstColumn);
  let [csv, lastRow] = ["", 0];

  function* writeRows(rows: readonly SheetRow[]): Generator<Buffer> {
    for (const { number, cells } of rows) {
      let [line, at] = ["", extent.firstColumn];
      for (const cell of cells) {
        if (cell.column < at) {
          const problem = `${nameCell(cell.column, number)} is outside the range that the sheet says it uses.`;
          throw faultAt({ file: name, line: number }, "BAD_WORKBOOK", `${problem} Open it and save it again.`);
        }
        line += ",".repeat(cell.column - at) + writeCell(cell, extent, hasDecimalComma);
        at = cell.column;
        if (line.length <= MAX_RECORD_BYTES) continue;
        const problem = `the row is past the limit of ${MAX_RECORD_BYTES / 1e6} MB.`;
        throw faultAt({ file: name, line: number }, "RECORD_TOO_LONG", problem);
      }
      const padding = number < extent.firstWideRow ? 0 : Math.max(0, extent.lastColumn - at);
      csv += `${"\n".repeat(number - lastRow - 1)}${line}${",".repeat(padding)}\n`;
      lastRow = number;
      if (csv.length < CHUNK_CHARACTERS) continue;
      yield Buffer.from(csv);
      csv = "";
    }
  }

  try {
    yield* writeRows(sample);
    for await (const rows of batches) yield* writeRows(rows);
    if (csv !== "") yield Buffer.from(csv);
  } finally {
    await batches.return();
  }
}

async function holdsCells(workbook: Workbook, sheet: SheetEntry): Promise<boolean> {
  try {
    for await (const _ of new SheetReader(workbook, sheet).readRows()) return true;
    return false;
  } catch (error) {
    // A sheet that is damaged or too large is refused only if it is the one that is read.
    if (error instanceof CommandError) return true;
    throw error;
  }
}

/** The sheet of a name or a number or, by default, the first that is neither hidden nor empty. */
async function chooseSheet(workbook: Workbook, wanted: string | undefined, context?: Context): Promise<SheetEntry> {
  const { sheets, archive } = workbook;
  const known = `Its sheets are ${showAll(sheets.map(({ name }) => name))}`;
  if (wanted !== undefined) {
    const sheet =
      sheets.find(({ name }) => name === wanted) ??
      sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase()) ??
      (/^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined);
    if (sheet !== undefined) return sheet;
    throw new UsageError(`--sheet: ${archive.name} has no sheet ${show(wanted)}. ${known}.`, { code: "UNKNOWN_SHEET" });
  }
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  let chosen: SheetEntry | undefined;
  for (const sheet of visible.length > 1 ? visible : []) {
    if (!(await holdsCells(workbook, sheet))) continue;
    if (chosen === undefined) chosen = sheet;
    else {
      warn(context, `${archive.name}: only the sheet ${show(chosen.name)} is read. ${known}; choose with --sheet.`);
      break;
    }
  }
  return chosen ?? visible[0] ?? sheets[0]!;
}

export async function openWorkbook(
  bytes: ByteSource,
  { sheet: wanted, decimal = "point" }: Pick<FormatOptions, "decimal"> & { readonly sheet?: string },
  context: Context | undefined,
): Promise<ConvertedInput> {
  const input = await openRandomAccess(bytes, PART_LIMITS.sheet);
  const close = (): void => {
    input.close();
    bytes.close();
  };
  try {
    const archive = await Archive.open(bytes.name, input, context?.signal);
    const workbook = await readWorkbook(archive);
    const sheet = await chooseSheet(workbook, wanted === undefined ? undefined : String(wanted), context);
    archive.check(sheet.path, PART_LIMITS.sheet);
    const name = `${bytes.name}, sheet ${show(sheet.name)}`;
    let hasWarned = false;
    async function* convert(): Chunks {
      const reader = new SheetReader(workbook, sheet);
      const warnOfFormulas = (): void => {
        if (hasWarned || reader.uncalculated === undefined) return;
        hasWarned = true;
        const problem = `the formula in ${reader.uncalculated} has no saved result, so such cells are read as empty`;
        warn(context, `${name}: ${problem}. Open the workbook in a spreadsheet and save it.`);
      };
      // Under --decimal comma, which is meant for text cells, the numbers must be written to match.
      for await (const chunk of convertSheet(reader, name, decimal === "comma")) {
        warnOfFormulas();
        yield chunk;
      }
      warnOfFormulas();
    }
    return {
      format: "xlsx",
      name,
      sheet: sheet.name,
      sheets: workbook.sheets.map(({ name }) => name),
      options: { ...CSV_OPTIONS, decimal },
      size: input.size,
      get position() {
        return archive.position;
      },
      read: keepStart(convert),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}
