import { CommandError, UsageError } from "mytool";
import { show, unknownColumn } from "../messages.js";
import { readRows } from "../read/read-rows.js";
import { nameExtraCell } from "../sniff/name-columns.js";
import type { Table } from "../sniff/open-table.js";
import { extractValue, isNumeric, readNumber } from "../values/column.js";
import { MOST_CHARACTERS, type Alignment, type Sheet } from "./draw-table.js";
import { compileNumberFormat } from "./number-format.js";

/** A table is laid out in memory, because each column is as wide as its widest cell. */
const MOST_CELLS = 2_000_000;

/** Reads words that are each `setting` or `column=setting`. A setting with no column is kept under `undefined`. */
function readSettings<Setting>(
  words: readonly string[],
  flag: string,
  { columns, body }: Table,
  parse: (text: string) => Setting,
): Map<string | undefined, Setting> {
  const names = columns.map(({ name }) => name);
  return new Map(
    words.map((word) => {
      const split = word.lastIndexOf("=");
      const name = split < 0 ? undefined : word.slice(0, split);
      if (name !== undefined && !names.includes(name)) throw unknownColumn(flag, name, body.source.name, names);
      return [name, parse(word.slice(split + 1))];
    }),
  );
}

function parseAlignment(text: string): Alignment {
  const alignment = (["left", "center", "right"] as const).find((name) => text === name || text === name[0]);
  if (alignment !== undefined) return alignment;
  throw new UsageError(`--align is left, center or right, or column=one of them; not ${show(text)}.`);
}

/** One word may also give the columns in turn, as `l,r,c` or `lrc`. */
function spreadAlignments(words: readonly string[], { columns }: Table): string[] {
  return words.flatMap((word) => {
    const parts = word.includes("=") ? [word] : word.split(/^[lcr]+$/.test(word) ? "" : ",");
    if (parts.length === 1) return parts;
    if (parts.length === columns.length) return parts.map((part, index) => `${columns[index]!.name}=${part}`);
    throw new UsageError(`--align ${word} gives ${parts.length} alignments for ${columns.length} columns.`);
  });
}

/** The selected rows, with each cell as it is written in the file, unless it is a number that has a format. */
export async function buildSheet(
  table: Table,
  align: readonly string[],
  numberFormat: readonly string[],
  title: string | undefined,
): Promise<Sheet> {
  const { columns, body } = table;
  const names = columns.map(({ name }) => name);
  const aligned = readSettings(spreadAlignments(align, table), "--align", table, parseAlignment);
  const formatted = readSettings(numberFormat, "--number-format", table, compileNumberFormat);
  const misfit = columns.find((column) => formatted.has(column.name) && !isNumeric(column) && !column.isEmpty);
  if (misfit !== undefined)
    throw new UsageError(`--number-format: ${show(misfit.name)} is of type ${misfit.type}. --types can change that.`);
  // A format for all columns leaves integers alone: they are mostly counts, years and identifiers.
  const hasDecimals = columns.some(({ type }) => type === "decimal");
  const formats = columns.map(
    ({ name, type }) =>
      formatted.get(name) ??
      (type === "decimal" || (type === "integer" && !hasDecimals) ? formatted.get(undefined) : undefined),
  );

  const rows: string[][] = [];
  let [width, characters] = [columns.length, 0];
  const batches = readRows(table, (row, batch, record) => {
    const cells = Array.from({ length: record < 0 ? 0 : batch.widthOf(record) }, (_, index) => {
      const [column, cell] = [columns[index], batch.textAt(record, index)];
      // A string in the row has had its damaged characters mended. Any other value has lost its spelling.
      const value = column?.type === "text" ? row[column.name] : undefined;
      const text = typeof value === "string" ? value : (extractValue(cell, column?.pattern) ?? cell);
      const number = column && formats[index] && readNumber(text.trim(), column);
      characters += text.length;
      return number === undefined ? text : formats[index]!(number);
    });
    width = Math.max(width, cells.findLastIndex((text) => text !== "") + 1);
    return cells;
  });
  for await (const batch of batches) {
    rows.push(...batch);
    if (rows.length * width <= MOST_CELLS && characters <= MOST_CHARACTERS) continue;
    const limit = `${MOST_CELLS.toLocaleString("en")} cells and ${MOST_CHARACTERS / 1e6} MB`;
    throw new CommandError(
      `${body.source.name} is past the limit of ${limit} for a table. Choose rows with --where or --break-at.`,
      { code: "TOO_LARGE" },
    );
  }
  const header = Array.from({ length: width }, (_, index) => names[index] ?? nameExtraCell(index, names));
  const alignments = header.map(
    (name, index) =>
      aligned.get(name) ?? aligned.get(undefined) ?? (columns[index] && isNumeric(columns[index]) ? "right" : "left"),
  );
  return { rows: [header, ...rows.map((row) => header.map((_, index) => row[index] ?? ""))], alignments, title };
}
