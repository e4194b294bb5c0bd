// The table's filter: text to find in any cell, or comparisons such as `price >= 10 and city = Lyon`.
import { toCell } from "../../../util/cells.js";
import { isEmpty, readCell, toNumber, toSeconds, toSortKey } from "./cells.js";

export type RowTest = (item: unknown) => boolean;

interface FilteredRows {
  readonly columns: readonly string[];
  readonly hasDecimalComma: boolean;
}

const COMPARISON = /^(.+?)\s*(>=|<=|!=|==?|>|<|~)\s*(.*)$/s;
const ACCEPTED_SIGNS: Readonly<Record<string, readonly number[]>> = {
  ">": [1],
  ">=": [0, 1],
  "<": [-1],
  "<=": [-1, 0],
};

/** Gives undefined for a blank filter, which every row passes. Case is ignored. */
export function parseFilter(filter: string, rows: FilteredRows): RowTest | undefined {
  const text = filter.trim();
  if (text === "") return undefined;
  const parts = text.split(/\s+and\s+/i).map((part) => parseComparison(part, rows));
  if (parts.every((test) => test !== undefined)) return (item) => parts.every((test) => test(item));
  // The word "and" may be a part of a value, as in `country = Trinidad and Tobago`.
  const whole = parseComparison(text, rows);
  if (whole !== undefined) return whole;
  const holdsText = createSearch(text);
  return (item) => (typeof item === "object" && item !== null ? Object.values(item).some(holdsText) : holdsText(item));
}

function createSearch(text: string): (cell: unknown) => boolean {
  const wanted = text.toLowerCase();
  return (cell) => toCell(cell).toLowerCase().includes(wanted);
}

function parseComparison(text: string, { columns, hasDecimalComma }: FilteredRows): RowTest | undefined {
  const [, name, operator = "", operand = ""] = COMPARISON.exec(text) ?? [];
  const index = name === undefined ? -1 : findColumn(unquote(name), columns);
  if (index < 0) return undefined;
  const test = createCellTest(operator, unquote(operand), hasDecimalComma);
  return (item) => test(readCell(item, columns, index));
}

/** Rows that are no objects have the headings that the table gives them: `value`, or the numbers from 1. */
function findColumn(name: string, columns: readonly string[]): number {
  if (columns.length === 0) return name.toLowerCase() === "value" ? 0 : /^\d+$/.test(name) ? Number(name) - 1 : -1;
  const exact = columns.indexOf(name);
  return exact >= 0 ? exact : columns.findIndex((column) => column.toLowerCase() === name.toLowerCase());
}

function unquote(text: string): string {
  return /^(["'])(.*)\1$/s.exec(text)?.[2] ?? text;
}

function createCellTest(operator: string, operand: string, hasDecimalComma: boolean): (cell: unknown) => boolean {
  if (operator === "~") return createSearch(operand);
  const [number, seconds, key] = [toNumber(operand, hasDecimalComma), toSeconds(operand), toSortKey(operand)];
  // It is NaN, and so passes no test, where the operand is a number or a time and the cell is not.
  const compare = (cell: unknown): number => {
    if (!Number.isNaN(seconds)) return Math.sign(toSeconds(cell) - seconds);
    if (Number.isNaN(number)) return compareValues(toSortKey(cell), key);
    const value = toNumber(cell, hasDecimalComma);
    // Integers too long for a double can round to the same one.
    const isRounded = value === number && Math.abs(value) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(operand);
    if (isRounded && /^-?\d+$/.test(String(cell))) return compareValues(BigInt(String(cell)), BigInt(operand));
    return compareValues(value, number);
  };
  const signs = ACCEPTED_SIGNS[operator];
  if (signs !== undefined) return (cell) => !isEmpty(cell) && signs.includes(compare(cell));
  const isText = Number.isNaN(number) && Number.isNaN(seconds);
  const lowered = operand.toLowerCase();
  return (cell) => (isText ? toCell(cell).toLowerCase() === lowered : compare(cell) === 0) !== (operator === "!=");
}

function compareValues<Value>(a: Value, b: Value): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : NaN;
}
