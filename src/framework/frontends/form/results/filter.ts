// The table's filter: text to find in any cell, or comparisons such as `price >= 10 and city = Lyon`.
import { toCell } from "../../../util/cells.js";
import { quoteForMessage } from "../../../util/escape.js";
import { Refusal } from "../guard.js";
import { isEmpty, readCell, toNumber, toSeconds, toSortKey } from "./cells.js";

export type RowTest = (item: unknown) => boolean;

interface FilteredRows {
  readonly columns: readonly string[];
  readonly hasDecimalComma: boolean;
}

const COMPARISON = /^(.+?)\s*(>=|<=|!=|<>|==?|>|<|~)\s*(.*)$/s;
const JOINTS = [
  [/\s+or\s+/i, "some"],
  [/\s+and\s+/i, "every"],
] as const;
/** A year, a month or a day. */
const PERIOD = /^\d{4}(-\d\d){0,2}$/;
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
  const test = parseCondition(text, rows);
  if (test !== undefined) return test;
  const holdsText = createSearch(text);
  return (item) => (typeof item === "object" && item !== null ? Object.values(item).some(holdsText) : holdsText(item));
}

/** Comparisons joined by `and`, which binds more tightly, and `or`. */
function parseCondition(text: string, rows: FilteredRows): RowTest | undefined {
  for (const [joint, method] of JOINTS) {
    const parts = text.split(joint);
    const tests = parts.length > 1 ? parts.map((part) => parseCondition(part, rows)) : [undefined];
    if (tests.every((test) => test !== undefined)) return (item) => tests[method]((test) => test(item));
  }
  // Either word may be a part of a value, as in `country = Trinidad and Tobago`.
  return parseComparison(text, rows);
}

function createSearch(text: string): (cell: unknown) => boolean {
  const wanted = text.toLowerCase();
  return (cell) => toCell(cell).toLowerCase().includes(wanted);
}

function parseComparison(text: string, { columns, hasDecimalComma }: FilteredRows): RowTest | undefined {
  const [, name, operator = "", operand = ""] = COMPARISON.exec(text) ?? [];
  const index = name === undefined ? -1 : findColumn(unquote(name), columns);
  if (index < 0) return undefined;
  const test = createCellTest(operator === "<>" ? "!=" : operator, operand, hasDecimalComma);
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

/** An operand in quotes is text, whatever it looks like. */
function createCellTest(operator: string, typed: string, hasDecimalComma: boolean): (cell: unknown) => boolean {
  const operand = unquote(typed);
  if (operator === "~") return createSearch(operand);
  const isQuoted = operand !== typed;
  const [number, seconds] = isQuoted ? [NaN, NaN] : [toNumber(operand, hasDecimalComma), toSeconds(operand)];
  const [key, isPeriod] = [toSortKey(operand), !isQuoted && PERIOD.test(operand)];
  const isText = Number.isNaN(number) && Number.isNaN(seconds) && !isPeriod;
  // To order numbers by text such as `1,000` would give rows that look right and are not.
  const mayBeMistyped = isText && !isQuoted && /^\P{L}/u.test(operand);
  // It is NaN, and so passes no test, where the operand is a number or a time and the cell is not.
  const compare = (cell: unknown): number => {
    if (isPeriod && !Number.isNaN(toSeconds(cell)))
      return compareValues(String(cell).slice(0, operand.length), operand);
    if (!Number.isNaN(seconds)) return Math.sign(toSeconds(cell) - seconds);
    if (isPeriod && Number.isNaN(number)) return NaN;
    if (mayBeMistyped && !(Number.isNaN(toNumber(cell, hasDecimalComma)) && Number.isNaN(toSeconds(cell))))
      throw new Refusal(400, `${quoteForMessage(operand)} is no number or ISO date. To compare it as text, quote it.`);
    if (Number.isNaN(number)) return compareValues(toSortKey(cell), key);
    const value = toNumber(cell, hasDecimalComma);
    // Integers too long for a double can round to the same one.
    const isRounded = value === number && Math.abs(value) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(operand);
    if (isRounded && /^-?\d+$/.test(String(cell))) return compareValues(BigInt(String(cell)), BigInt(operand));
    return compareValues(value, number);
  };
  const signs = ACCEPTED_SIGNS[operator];
  if (signs !== undefined) return (cell) => !isEmpty(cell) && signs.includes(compare(cell));
  const lowered = operand.toLowerCase();
  return (cell) => (isText ? toCell(cell).toLowerCase() === lowered : compare(cell) === 0) !== (operator === "!=");
}

function compareValues<Value>(a: Value, b: Value): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : NaN;
}
