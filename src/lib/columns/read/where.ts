import { UsageError } from "mytool";
import { show, unknownColumn } from "../messages.js";
import type { CellValue, Row } from "../options.js";
import type { Table } from "../sniff/open-table.js";
import type { ColumnFormat } from "../values/column.js";
import { convert } from "./cell-reader.js";

const OPERATORS: Readonly<Record<string, (order: number) => boolean>> = {
  "=": (order) => order === 0,
  "==": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<>": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

/** Turns `amount>=10` into a test. The text is only ever split and compared, never run. */
export function compileComparison(comparison: string, { columns, body }: Table): (row: Row) => boolean {
  const unquote = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/s, "$2");
  // A name may itself hold an operator, so each place is tried.
  const splits = [...comparison.matchAll(/[=!<>]=|<>|[=<>]/g)].map(({ 0: operator, index }) => {
    const name = unquote(comparison.slice(0, index));
    const column = columns.find((column) => column.name === name);
    return { name, column, operator, literal: unquote(comparison.slice(index + operator.length)) };
  });
  const split = splits.find(({ column }) => column !== undefined) ?? splits[0];
  if (split === undefined || (/^[=<>]/.test(split.literal) && !/["']/.test(comparison))) {
    throw new UsageError(
      `--where takes a column, one of = != < <= > >=, and a value, such as 'amount>=10'; not ${show(comparison)}.`,
    );
  }
  const { name, column, operator, literal } = split;
  if (columns.length === 0) return () => false;
  if (column === undefined)
    throw unknownColumn(
      "--where",
      name,
      body.source.name,
      columns.map((column) => column.name),
    );
  const holds = OPERATORS[operator]!;
  if (literal === "") return (row) => holds(row[name] === null || row[name] === "" ? 0 : 1);
  if (column.type === "text") {
    const wanted = Buffer.from(literal);
    return (row) => holds(row[name] === literal ? 0 : row[name] ? Buffer.from(String(row[name])).compare(wanted) : NaN);
  }
  const wanted = toComparable(readLiteral(literal, column), column);
  return (row) => {
    const value = toComparable(row[name] ?? null, column);
    return holds(value < wanted ? -1 : value > wanted ? 1 : value >= wanted ? 0 : NaN);
  };
}

/** A point is always the decimal mark on the command line. A comma is one too where the column has it. */
function readLiteral(literal: string, column: ColumnFormat): CellValue {
  const free: ColumnFormat = { ...column, isImposed: true, type: column.type === "integer" ? "decimal" : column.type };
  const value = convert(literal, literal.includes(",") ? free : { ...free, mark: "." });
  if (value !== undefined) return value;
  const example = column.type === "date" ? " Write a date as 2024-05-25." : "";
  throw new UsageError(
    `--where: ${show(column.name)} is of type ${column.type}, and ${show(literal)} is not.${example}`,
  );
}

/** An empty cell, or text in a typed column, is NaN: it is neither less, greater nor equal. */
function toComparable(value: CellValue, { type }: ColumnFormat): number | bigint {
  if (typeof value !== "string") return typeof value === "bigint" ? value : Number(value ?? NaN);
  // These are the values with more digits than JavaScript holds.
  if (type === "date")
    return /^\d{4}-.*\.\d{4,}Z$/.test(value) ? Date.parse(value) + Number(`.${value.slice(23, -1)}`) : NaN;
  return /^-?\d+(\.\d+)?(e[-+]?\d+)?$/.test(value) && type !== "boolean" ? Number(value) : NaN;
}
