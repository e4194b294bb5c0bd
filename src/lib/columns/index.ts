/**
 * Reads, filters, sorts and writes CSV and other delimited text.
 *
 * @module mytool/columns
 * @topic columns
 */
export { merge } from "./merge.js";
export type {
  CellValue,
  Column,
  ColumnType,
  FileFormat,
  FormatOptions,
  ReadOptions,
  Row,
  SelectOptions,
  TextFileColumnsOptions,
} from "./options.js";
export { read } from "./read.js";
export { TextFileColumns } from "./read/text-file-columns.js";
export { select, type SelectColumnsOptions } from "./select.js";
export { sniff } from "./sniff.js";
export { sort, type OrderOptions, type SortOptions } from "./sort.js";
export { stats } from "./stats.js";
export type { ColumnStats } from "./stats/column-summary.js";
export { store, type StoreOptions } from "./store.js";
export { table, type TableOptions } from "./table.js";
export type { Records } from "./write/object-records.js";
