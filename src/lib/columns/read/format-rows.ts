// Turns records into ndjson, CSV or TSV without making an object of each.
import type { RowFormat } from "mytool";
import { findAddon, type Addon } from "../addon.js";
import { UTF8 } from "../input/codec.js";
import { LARGE_BATCH_RECORDS } from "../scan/batch.js";
import { nameExtraCell } from "../sniff/name-columns.js";
import type { Table } from "../sniff/open-table.js";
import type { Blocks } from "../write/write-output.js";
import { CellReader } from "./cell-reader.js";
import { fillBlocks, type RecordWriter } from "./fill-blocks.js";
import { describeColumns } from "./native-plan.js";
import { RowBuilder } from "./row-builder.js";
import { selectRecords } from "./select-records.js";

/** What native/columns/format-rows.h knows of the input and the output, as bits. */
const Style = { json: 1, tabs: 2, guardsFormulas: 4, utf8: 8, doublesQuotes: 16, namedMarkers: 32 } as const;

/**
 * The rows that a table's options select, exactly as `format` would write them one by one.
 *
 * @param header - The names of the output's columns, which may go on past the table's.
 * @param addon - Writes the usual records. Its twin is the row builder followed by `format.formatRow`.
 */
export function formatRows(
  table: Table,
  header: readonly string[],
  format: RowFormat,
  addon: Addon | null = findAddon() ?? null,
): Blocks {
  const cells = new CellReader(table);
  const builder = new RowBuilder(table, cells);
  const writeAny: RecordWriter["writeAny"] = (batch, record) => {
    const row = builder.build(batch, record);
    // A cell past the header keeps its place in a delimited row only if the empty ones before it are written too.
    const last = format.name === "ndjson" || record < 0 ? 0 : cells.checkWidth(batch, record);
    if (last <= header.length) return format.formatRow(row);
    const names = table.columns.map(({ name }) => name);
    const extras = Array.from({ length: last - names.length }, (_, index) =>
      nameExtraCell(names.length + index, names),
    );
    return format.formatRow({ ...Object.fromEntries(extras.map((name) => [name, null])), ...row });
  };
  // The native loop reserves room by a record's size, which the nested groups of a pattern can exceed many times.
  const isUsual = addon !== null && table.body.linePattern === undefined;
  const writeUsual = isUsual ? prepareNativeLoop(addon, table, header.length, format) : undefined;
  return fillBlocks(table, selectRecords(table, cells, LARGE_BATCH_RECORDS), { writeUsual, writeAny });
}

function prepareNativeLoop(addon: Addon, table: Table, width: number, format: RowFormat): RecordWriter["writeUsual"] {
  const { columns, body } = table;
  const markers = columns[0]?.markers;
  const isJson = format.name === "ndjson";
  const separator = format.name === "tsv" ? "\t" : ",";
  // What comes before each cell, and after the last.
  const joints = [
    ...columns.map(({ name }, index) =>
      isJson ? `${index ? "," : "{"}${JSON.stringify(name)}:` : index ? separator : "",
    ),
    isJson ? "}\n" : `${separator.repeat(width - columns.length)}\n`,
  ].map((joint) => Buffer.from(joint));
  const [jointBytes, jointSizes] = [Buffer.concat(joints), Int32Array.from(joints, ({ length }) => length)];
  const markerBytes = Buffer.from(
    [...(markers?.texts ?? [])]
      .filter((text) => !text.includes("\n"))
      .map((text) => `${text}\n`)
      .join(""),
  );
  const plan = describeColumns(columns);
  const style =
    (isJson ? Style.json : format.name === "tsv" ? Style.tabs : 0) |
    (isJson || format.rawCells ? 0 : Style.guardsFormulas) |
    (body.dialect.quote === '"' && !body.dialect.backslash ? Style.doublesQuotes : 0) |
    (markers?.areNamed ? Style.namedMarkers : 0);
  return ({ bytes, records, cells, codec }, chosen, out, cursor) => {
    const flags = style | (codec === UTF8 ? Style.utf8 : 0);
    addon.formatRecords(bytes, records, cells, chosen, out, cursor, plan, flags, jointBytes, jointSizes, markerBytes);
  };
}
