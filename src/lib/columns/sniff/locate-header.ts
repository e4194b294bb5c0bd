import { QUOTED } from "../scan/scan-records.js";
import { isPlaceholder, isValue, type Look } from "../values/classify.js";
import { COMMENT, findMode, shareOf, type SampleCell, type SampleRow } from "./sample.js";

/** What a row is, by the rows under it. Nothing tells a row of `"words"` from a header, so it is taken as one. */
export type Verdict = "header" | "doubtful header" | "words" | "doubtful data" | "data";

const MOST_TITLE_ROWS = 100;

function findColumnLook(cells: readonly SampleCell[]): Look {
  const looks = (["number", "date", "boolean", "pattern"] as const).filter(
    (look) => shareOf(cells, (cell) => cell.look === look) > 0.5,
  );
  return looks[0] ?? "text";
}

const isYear = ({ text }: SampleCell): boolean => /^(?:19|20)\d\d$/.test(text);
const isQuoted = ({ flags }: SampleCell): boolean => (flags & QUOTED) !== 0;

function isEvenlySpaced(cells: readonly SampleCell[]): boolean {
  const steps = cells.slice(1).map(({ text }, index) => Number(text) - Number(cells[index]?.text));
  return steps.length > 0 && steps.every((step) => step === steps[0] && Math.abs(step) > 0);
}

const isWholeNumber = ({ text }: SampleCell): boolean => /^-?\d+$/.test(text);

/** A column of the sample: its cell in the row that is judged, and the values under that. */
interface SampleColumn {
  readonly top: SampleCell;
  readonly cells: readonly SampleCell[];
  readonly look: Look;
}

/** Judges a row whose values are all years, as in `country,2019,2020`, if the rows under it are otherwise. */
function judgeYears(valued: readonly SampleColumn[]): Verdict | undefined {
  if (!valued.every(({ top }) => isYear(top))) return undefined;
  const years = valued.map(({ top }) => Number(top.text));
  const below = valued.flatMap(({ cells }) => cells);
  const directions = new Set(years.slice(1).map((year, index) => Math.sign(year - years[index]!)));
  if (years.length === 1) return below.length >= 5 && shareOf(below, isWholeNumber) < 0.2 ? "header" : undefined;
  if (directions.size > 1 || directions.has(0)) return undefined;
  if (shareOf(below, isYear) < 0.5) return "header";
  // Amounts may lie where years do. Then it counts that the years follow each other, and no row's amounts do.
  const followsOn = (numbers: number[]): boolean => numbers.every((number, index) => number === numbers[0]! + index);
  const recurs = valued[0]!.cells.some((_, row) => followsOn(valued.map(({ cells }) => Number(cells[row]?.text))));
  if (!followsOn(years) || recurs) return undefined;
  return years.length > 2 ? "header" : shareOf(below, isYear) < 1 ? "doubtful header" : "doubtful data";
}

/** Judges a row that counts its columns, as in `0,1,2`, which is how pandas names those that have no names. */
function judgeCounting(valued: readonly SampleColumn[]): Verdict | undefined {
  const start = Number(valued[0]!.top.text);
  const counts = valued.length > 1 && valued.every(({ top }, index) => top.text === String(start + index));
  if (!counts || (start !== 0 && start !== 1)) return undefined;
  const unlike = valued.filter(({ cells }) => cells.length > 0 && !cells.some(isWholeNumber)).length;
  if (unlike > 0)
    return start === 0 && valued.length > 2 ? "header" : valued.length > 3 ? "doubtful header" : "doubtful data";
  const rows = valued[0]!.cells.map((_, row) => valued.flatMap(({ cells }) => cells[row] ?? []));
  if (valued.length < 3 || rows.some(isEvenlySpaced)) return undefined;
  return start === 0 && valued.length > 4 ? "doubtful header" : "doubtful data";
}

export function judgeRow(row: SampleRow, following: readonly SampleRow[]): Verdict {
  const below = following.filter(({ filled }) => filled > 0).slice(0, 50);
  const columns = row.cells.map((top, column) => {
    const cells = below
      .flatMap(({ cells }) => cells[column] ?? [])
      .filter(({ look, text }) => look !== "empty" && !isPlaceholder(text));
    return { top, cells, look: findColumnLook(cells) };
  });
  const named = columns.filter(({ top, look }) => look !== "text" && top.look === "text" && !isPlaceholder(top.text));
  const valued = columns.filter(({ top }) => isValue(top.look));
  const alike = valued.filter(({ top, look }) => top.look === look);
  if (valued.length === 0) {
    const isSparse = row.filled === 1 && row.cells.length > 1 && row.cells[0]?.text !== "";
    const isUnnamed = columns.some(({ top, look }) => look !== "text" && (isSparse || isPlaceholder(top.text)));
    return named.length > 0 ? "header" : isUnnamed ? "doubtful data" : "words";
  }

  // Numbers and dates can be names too: years, a pandas index, days over counts, or quoted ones over bare ones.
  const tops = valued.map(({ top }) => top);
  const areYears = valued.every(({ top, cells }) => isYear(top) && shareOf(cells, isYear) < 0.5);
  const isSeries = isEvenlySpaced(tops) && (areYears || (row.cells[0]?.text === "" && tops[0]?.text === "0"));
  const areQuoted =
    row.cells.every(isQuoted) && (alike.length === 0 || columns.some(({ cells }) => !cells.every(isQuoted)));
  const isUnlike =
    alike.length === 0 &&
    valued.every(({ cells }) => cells.length > 0) &&
    (valued.some(({ look }) => look !== "text") || named.length > 0);
  if (below.length > 0 && (isSeries || areQuoted || isUnlike)) return "header";
  const numbered = below.length > 0 ? (judgeYears(valued) ?? judgeCounting(valued)) : undefined;
  if (numbered === "header" || (numbered !== undefined && named.length === 0)) return numbered;
  if (named.length > 0)
    return alike.length > named.length && !areYears && !isEvenlySpaced(tops) ? "doubtful data" : "header";
  return below.length > 0 && (areYears || alike.length === 0) ? "doubtful data" : "data";
}

/** Whether the first of a table's rows holds units, or the lower half of its names. */
export function isSecondHeader([row, ...rest]: readonly SampleRow[]): boolean {
  const below = rest.slice(0, 50);
  if (row === undefined || below.length < 2 || row.cells.some(({ look }) => isValue(look))) return false;
  const recurs = ({ text }: SampleCell, column: number): boolean =>
    text !== "" && below.some(({ cells }) => cells[column]?.text === text);
  if (row.cells.some(recurs)) return false;
  const overValues = row.cells.filter(
    (_, column) => shareOf(below, ({ cells }) => isValue(cells[column]?.look ?? "empty")) > 0.9,
  );
  const words = overValues.filter(({ look, text }) => look === "text" && !isPlaceholder(text)).length;
  const lacksCorner = row.cells[0]?.look === "empty" && below.every(({ cells }) => cells[0]?.look !== "empty");
  const isUnit = ({ text }: SampleCell): boolean => /^[[(].*[\])]$/.test(text);
  return words > 1 || overValues.some(isUnit) || (lacksCorner && (words > 0 || row.filled > 1));
}

/** Whether a header that is one cell short lacks its first name: every row starts with a label of its own, or its number. */
export function hasRowNames(header: SampleRow, rows: readonly SampleRow[]): boolean {
  const labels = rows.flatMap(({ cells }) => (cells.length === header.cells.length + 1 ? cells[0]! : []));
  if (header.cells[0]?.text === "" || labels.length < Math.max(2, rows.length)) return false;
  if (new Set(labels.map(({ text }) => text)).size < labels.length) return false;
  // R quotes the names and the numbers of its rows. A last cell that is empty may be no more than a final separator.
  const isNumbered = labels.every((cell, index) => isQuoted(cell) && cell.text === String(index + 1));
  if (isNumbered && rows.some(({ cells }) => cells.some((cell) => isValue(cell.look) && !isQuoted(cell)))) return true;
  const areLabels = labels.every(({ look }) => look === "text");
  const isNumbers = ({ cells }: SampleRow): boolean => cells.slice(1).every(({ look }) => look === "number");
  return areLabels && rows.every(isNumbers) && !/name|id\b/i.test(header.cells[0]!.text);
}

/** How many rows come before the table: blank ones, comments, titles, and details such as `Exported,2024-05-25`. */
export function countTitleRows(rows: readonly SampleRow[]): number {
  const isComment = (row: SampleRow): boolean => COMMENT.test(row.cells[0]?.text ?? "") && !isQuoted(row.cells[0]!);
  const firstPlain = rows.findIndex((row) => row.filled > 0 && !isComment(row));
  const first = rows.findIndex(({ filled }) => filled > 0);
  if (firstPlain < 0) return first < 0 ? rows.length : first;
  const body = rows.slice(firstPlain).filter(({ filled }) => filled > 0);
  const widths = body.map(({ cells }) => cells.length);
  const wide = widths.filter((length) => length > 1);
  const narrowAbove = widths.findIndex((length) => length > 1);
  // A stray separator in a file of one column does not make titles of the rows above it.
  const isStray = wide.length < 0.3 * (widths.length - narrowAbove) || (wide.length === 1 && narrowAbove > 1);
  const width = isStray ? 1 : (findMode(wide.reverse()) ?? 1);
  const start = skipTitles(rows, firstPlain, width);
  if (start > firstPlain || first === firstPlain) return start;

  // Lines such as #1,red or #id,name only look like comments.
  const isRecord = (row: SampleRow): boolean =>
    row.cells.length === width && !/^(?:# |##|\/\/ |% |```)/.test(row.cells[0]?.text ?? "");
  const verdict = judgeRow(rows[start]!, rows.slice(start + 1));
  let top = start;
  while (top > first && verdict !== "header" && isRecord(rows[top - 1]!)) top--;
  const last = rows[start - 1]!;
  const namesWidth = last.cells.length - Number(last.cells[0]?.text === "#");
  const fits = namesWidth === width || namesWidth === findMode(body.map(({ filled }) => filled));
  const holdsNames = fits && namesWidth > 1 && last.cells.every(({ look }) => look === "text");
  return top === start && holdsNames && verdict !== "header" && (verdict !== "words" || width > 2) ? start - 1 : top;
}

/** One text in the corner of a sheet, above an empty row or a row of words. */
function isLoneTitle({ cells, filled }: SampleRow, next: SampleRow | undefined): boolean {
  if (filled > 1 || cells.length < 3 || cells[0]?.look !== "text" || next === undefined) return false;
  return next.filled !== 1 && next.cells.every(({ look }) => !isValue(look));
}

function skipTitles(rows: readonly SampleRow[], first: number, width: number): number {
  if (width === 1) return first;
  const filledCounts = rows
    .slice(first)
    .map(({ filled }) => filled)
    .filter((filled) => filled > 1)
    .sort((a, b) => a - b);
  const usual = filledCounts[filledCounts.length >> 1] ?? 1;
  const above: SampleRow[] = [];
  let fallback: number | undefined;
  for (let index = first; index < rows.length && above.length <= MOST_TITLE_ROWS; index++) {
    const row = rows[index]!;
    if (row.filled === 0) continue;
    const isAfterGap = index > first && rows[index - 1]?.filled === 0;
    // The first line with a separator starts the table, unless a later one is more plainly its header.
    if (row.cells.length > 1 && !isLoneTitle(row, rows[index + 1])) fallback ??= index;
    if (row.cells.length > 1 && row.filled >= usual - 1 && (row.filled > 1 || above.length === 0)) {
      const verdict = judgeRow(row, rows.slice(index + 1));
      if (above.length > 0 && isHeaderUnder(above, row, verdict, isAfterGap, width)) return index;
      // A table has begun, and what follows it is not looked at.
      if (row.cells.length === width && row.filled > 2) break;
    }
    above.push(row);
  }
  const start = fallback ?? first;
  // Details with two cells above a wider table of numbers with no header.
  const wide = rows.findIndex((row, index) => index >= start && row.cells.length === width);
  const isDetail = (row: SampleRow): boolean => row.cells.length <= 2 && !isValue(row.cells[0]?.look ?? "empty");
  const areDetails = width > 2 && wide > start + 1 && rows.slice(start, wide).every(isDetail);
  return areDetails && rows[wide]?.cells.every(({ look }) => isValue(look)) ? wide : start;
}

function isHeaderUnder(
  above: readonly SampleRow[],
  row: SampleRow,
  verdict: Verdict,
  isAfterGap: boolean,
  width: number,
): boolean {
  if (verdict !== "header" && verdict !== "words") return false;
  const names = row.cells.map(({ text }) => text).filter((text) => text !== "");
  if (new Set(names).size * 2 <= names.length || names.some(isPlaceholder)) return false;
  const isLine = (title: SampleRow): boolean => title.cells.length === 1;
  // A header whose first name is empty, as pandas and R write it, is not a title.
  const lacksOnlyCorner = ({ cells, filled }: SampleRow): boolean =>
    cells[0]?.look === "empty" && filled === row.filled - 1;
  if (!isAfterGap && above.some(lacksOnlyCorner)) return false;
  if (verdict === "words") {
    return above.every(
      (title) => isLine(title) || (title.filled < row.filled && (isAfterGap || title.filled * 2 < row.filled)),
    );
  }
  const isPlainHeader = row.cells.every(({ look }) => !isValue(look));
  const isProse = (title: SampleRow): boolean =>
    title.cells.length > width && row.cells.length === width && above.length < 4;
  const isTitle = (title: SampleRow): boolean => isPlainHeader && (isProse(title) || (isAfterGap && title.filled <= 2));
  return above.every((title) => isLine(title) || title.filled < row.filled || isTitle(title));
}
