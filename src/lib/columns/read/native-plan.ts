// Tells the native loops how to read each column. native/columns/values.h has the same layout.
import { allowsShortcut, findPlainMark, isNumeric, type ColumnFormat } from "../values/column.js";

/** A cell of a column of the kind `other` is always left to TypeScript. */
const Kind = { other: 0, text: 1, number: 2, date: 3, boolean: 4 } as const;
const Flag = { wholeOnly: 1, dayFirst: 2, monthFirst: 4, bareEmptyIsNull: 8 } as const;

function describeColumn(column: ColumnFormat): number[] {
  const { type, order, isImposed, isBareEmptyNull } = column;
  const kind = !allowsShortcut(column) ? "other" : isNumeric(column) ? "number" : (type as "text" | "date" | "boolean");
  const flags =
    (isImposed && type === "integer" ? Flag.wholeOnly : 0) |
    (order === "dmy" ? Flag.dayFirst : order === "mdy" ? Flag.monthFirst : 0) |
    (isBareEmptyNull ? Flag.bareEmptyIsNull : 0);
  return [Kind[kind], findPlainMark(column), flags];
}

/** For each column: its kind, its decimal mark and its flags. */
export function describeColumns(columns: readonly ColumnFormat[]): Int32Array {
  return Int32Array.from(columns.flatMap(describeColumn));
}
