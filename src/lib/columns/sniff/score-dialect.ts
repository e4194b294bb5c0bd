import type { Dialect } from "../scan/dialect.js";
import { QUOTED, STRAY_QUOTE } from "../scan/scan-records.js";
import { classify, isValue, type Look } from "../values/classify.js";
import { isCode } from "../values/numbers.js";
import { findMode, shareOf, type SampleCell, type SampleRow } from "./sample.js";

/** A file's first records, cut by one dialect. */
export interface Trial {
  readonly dialect: Dialect;
  readonly rows: readonly SampleRow[];
  /** Whether a quote was left open. */
  readonly isBroken: boolean;
}

/** How far each usual separator is trusted. A tab is hardly ever part of a cell; a comma often is. */
export const USUAL_SEPARATORS: ReadonlyMap<string, number> = new Map([
  [",", 1],
  [";", 1.02],
  ["\t", 1.2],
  ["|", 1],
]);
// The numbers below are not derived from a model. They were tuned by hand on labelled files, with
// `npm run perf -- dialects`, and only their order and rough spacing matter. Run that after changing one.

/** How far the other separators are trusted, on the scale of `USUAL_SEPARATORS`. */
const TRUST = {
  /** Such as `||`, whose characters occur in no other way. */
  compound: 1.1,
  /** A control character, or a symbol that cuts every line into many cells. */
  striking: 0.92,
  /** A space, a colon or another character that ordinary text holds too. */
  unusual: 0.72,
};
/** From this many cells on, a symbol is striking. */
const STRIKING_WIDTH = 5;

/** How much a cell looks like one whole value, and not like several that were left joined or one that was cut. */
const CELL_SCORE = {
  /** A number, a date or the like, or anything in quotes. */
  value: 1,
  words: 0.9,
  /** A wrong separator that occurs twice in a row makes these too. */
  empty: 0.8,
  /** `Smith, John`, or `3,4,5`. */
  commaInProseOrList: 0.75,
  /** `one; two`. */
  spacedSemicolonOrPipe: 0.7,
  /** `a,b`, where the comma may well be the true separator. */
  bareComma: 0.55,
  /** `a;b`. These two are rarer in text than a comma is. */
  bareSemicolonOrPipe: 0.45,
  /** `f(x`: a bracket whose partner is in another cell. */
  cutBracket: 0.45,
  /** `a,"b`: a quote beside another separator, which is where a quoted cell would start or end. */
  quoteInside: 0.3,
  strayQuote: 0.2,
  tab: 0.15,
};
/** A row's score is its cells' mean, mixed with its worst cell's: one joined cell is strong evidence. */
const WORST_CELL_WEIGHT = 0.4;
/** How many cells of a row, and characters of a cell, are looked at. */
const MOST_LOOKED_AT = 200;

/** What a row counts for, by how its width compares with the usual one. */
const ROW_FIT = { usualWidth: 1, otherWidth: 0.55, notSplit: 0.1 };
/** What a file counts for, by its first line, which is normally the header. */
const FIRST_LINE_FIT = { usualWidth: 1, otherWidth: 0.85, notSplit: 0.7 };
/** The part of the score that is lost in proportion to the lines above the first that is split. */
const TITLE_WEIGHT = 0.5;
/** What is left of the score if a quote was never closed. */
const BROKEN_QUOTE_FACTOR = 0.8;
/** Between readings that are otherwise as good, the one that finds more cells wins by up to this much. */
const WIDTH_BONUS = 0.1;
/** An unusual separator whose rows score less than this on average is not a separator. */
const LEAST_UNUSUAL_SCORE = 0.5;

/** The shares of the rows for which something must hold, for it to hold of the file. */
const SHARE = { some: 0.3, half: 0.5, most: 0.6, clearMajority: 0.7, regular: 0.8, nearlyAll: 0.9 };

function scoreCell({ text, flags, look }: SampleCell): number {
  if (flags & STRAY_QUOTE) return CELL_SCORE.strayQuote;
  if (flags & QUOTED || isValue(look)) return CELL_SCORE.value;
  if (look === "empty") return CELL_SCORE.empty;
  if (text.includes("\t")) return CELL_SCORE.tab;
  if (/[,;|#:] ?["']\S|\S["'] ?[,;|#]|^[^"]*\D"$/.test(text)) return CELL_SCORE.quoteInside;
  if (/^[^([{]*[)\]}]|[([{][^)\]}]*$/.test(text.slice(0, MOST_LOOKED_AT))) return CELL_SCORE.cutBracket;
  if (/[;|]/.test(text)) return /[;|]\S/.test(text) ? CELL_SCORE.bareSemicolonOrPipe : CELL_SCORE.spacedSemicolonOrPipe;
  if (/,\S/.test(text) && !/^[\d.,-]+$/.test(text)) return CELL_SCORE.bareComma;
  return text.includes(",") ? CELL_SCORE.commaInProseOrList : CELL_SCORE.words;
}

function scoreRow({ cells }: SampleRow): number {
  const scores = cells.slice(0, MOST_LOOKED_AT).map(scoreCell);
  const mean = scores.reduce((sum, score) => sum + score) / scores.length;
  return mean * (1 - WORST_CELL_WEIGHT) + Math.min(...scores) * WORST_CELL_WEIGHT;
}

/** Whether some column holds numbers, dates or the like in most rows. */
function hasValueColumn(rows: readonly SampleRow[]): boolean {
  const body = rows.length > 1 ? rows.slice(1) : rows;
  const columns = body[0]?.cells.slice(0, MOST_LOOKED_AT) ?? [];
  return columns.some(
    (_, column) => shareOf(body, ({ cells }) => isValue(cells[column]?.look ?? "empty")) >= SHARE.clearMajority,
  );
}

/** The rows from the first that the separator splits, and what is known of them. */
interface Split {
  readonly separator: string;
  readonly table: readonly SampleRow[];
  /** How many rows come before. */
  readonly titles: number;
  /** The commonest number of cells. */
  readonly width: number;
  /** The share of the rows that have that width. */
  readonly regular: number;
  /** Whether most rows have a quoted cell. A wrong separator would leave the quotes inside cells. */
  readonly isQuoted: boolean;
}

const classifyWhole = ({ cells }: SampleRow, separator: string): Look =>
  classify(cells.map(({ text }) => text).join(separator));

/** A usual separator is believed, unless the lines read better as one column of prose or of values such as 1,5. */
function believeUsual({ separator, table, titles, isQuoted }: Split, lines: readonly string[]): boolean {
  const splitRows = table.filter(({ cells }) => cells.length > 1).length;
  const isMostlySplit = splitRows >= SHARE.most * table.length;
  const isFollowedBySpaces = (line: string): boolean =>
    line
      .split(separator)
      .slice(1)
      .every((part) => /^ |^$/.test(part));
  const isSpaced = shareOf(lines, isFollowedBySpaces) > SHARE.nearlyAll;
  const isProse = isSpaced && (separator === "," || separator === ";") && !isQuoted && !hasValueColumn(table);
  if (titles === 0) {
    const isLoneLine = splitRows < 2 && table.length > 5;
    return isQuoted || !(isLoneLine || (isProse && !isMostlySplit && table.length > 3));
  }
  // The first lines have no separator. They are titles only if a table of some size follows them.
  const isTooShort = (titles > 1 && table.length < 2) || (titles > 3 && table.length < 3 && !isQuoted);
  if (!isMostlySplit || isTooShort || (isProse && (titles === 1 || splitRows < table.length))) return false;
  if (separator !== "," || titles > 1 || isQuoted || isSpaced) return true;
  // One name over cells such as 1,5 or 06:53:53,123Z is the header of one column.
  return shareOf(table, (row) => /^(?:number|date)$/.test(classifyWhole(row, ","))) <= SHARE.nearlyAll;
}

/** Text holds spaces and colons often enough, so any other separator has to make a regular table. */
function believeUnusual(
  { separator, table, titles, width, regular, isQuoted }: Split,
  lines: readonly string[],
): boolean {
  const [first] = table as [SampleRow];
  const isSpace = separator[0] === " ";
  const hasEmptyColumn = first.cells.some((_, column) => table.every(({ cells }) => !cells[column]?.text));
  const body = table.slice(titles > 0 ? 0 : 1);
  const cutsValues = shareOf(body, (row) => isValue(classifyWhole(row, separator))) > SHARE.nearlyAll;
  if (cutsValues || (hasEmptyColumn && width < 4)) return false;
  const isQuantity = ({ look, text }: SampleCell): boolean => isValue(look) && !isCode(text);
  const isNumeric = shareOf(table, ({ cells }) => shareOf(cells, isQuantity) > SHARE.clearMajority) > SHARE.most;
  if (table.length === 1) return titles === 0 && (isNumeric || /[\0-\x1f]/.test(separator)) && width > 2;
  const hasValues = hasValueColumn(table);
  const isRegular = regular >= SHARE.regular;
  if (titles > 0) {
    const isNamed = hasValues && first.cells.every(({ look }) => look === "text");
    return isRegular && (isNamed || (isNumeric && (titles > 1 || width > 2 || isSpace)));
  }
  if (!isSpace) return isRegular;
  if (isQuoted && hasValues) return regular >= SHARE.some;
  const isAligned = shareOf(lines, (line) => /\S {2,}\S/.test(line)) >= SHARE.half;
  const areWords =
    width > 2 && table.length > 2 && regular === 1 && new Set(lines).size > SHARE.nearlyAll * lines.length;
  return isRegular && (isAligned || isQuoted || areWords || (hasValues && first.cells.length === width));
}

function findTrust({ separator, isRun }: Dialect, width: number): number {
  const isStriking = separator[0] !== " " && (width >= STRIKING_WIDTH || /[\0-\x1f]/.test(separator));
  const isCompound = separator.length > 1 && !isRun;
  return USUAL_SEPARATORS.get(separator) ?? (isCompound ? TRUST.compound : isStriking ? TRUST.striking : TRUST.unusual);
}

/** Whether a row starts with a label, as `Latitude: 45` does. */
const isLabelled = ({ cells }: SampleRow): boolean => /^[^\d:]+:(?:\s|$)/.test(cells[0]?.text ?? "");

/**
 * How well a dialect explains a file: rows of one width, made of whole values. 0 means that it does not apply.
 *
 * @param lines - The same sample as plain lines.
 */
export function scoreDialect({ dialect, rows, isBroken }: Trial, lines: readonly string[]): number {
  const titles = rows.findIndex(({ cells }) => cells.length > 1);
  if (titles < 0) return 0;
  const table = rows.slice(titles);
  const width = findMode(table.map(({ cells }) => cells.length).filter((length) => length > 1)) ?? 1;
  const regular = shareOf(table, ({ cells }) => cells.length === width);
  const isQuoted = shareOf(table, ({ cells }) => cells.some(({ flags }) => (flags & QUOTED) !== 0)) > SHARE.half;
  const isUsual = USUAL_SEPARATORS.has(dialect.separator);
  const split = { separator: dialect.separator, table, titles, width, regular, isQuoted };
  if (!(isUsual ? believeUsual : believeUnusual)(split, lines)) return 0;

  const fitOf = ({ cells }: SampleRow, fits: typeof ROW_FIT): number =>
    cells.length === width ? fits.usualWidth : cells.length > 1 ? fits.otherWidth : fits.notSplit;
  const mean = table.reduce((sum, row) => sum + fitOf(row, ROW_FIT) * scoreRow(row), 0) / table.length;
  if (!isUsual && mean < LEAST_UNUSUAL_SCORE && !isQuoted) return 0;
  // Details such as `Latitude: 45` above a regular table are explained too: they are its titles.
  const areDetails = isUsual && regular === 1 && table.length > 2 && rows.slice(0, titles).every(isLabelled);
  const start = areDetails ? 1 : fitOf(rows[0]!, FIRST_LINE_FIT) * (1 - (TITLE_WEIGHT * titles) / rows.length);
  return mean * start * findTrust(dialect, width) * (1 - WIDTH_BONUS / width) * (isBroken ? BROKEN_QUOTE_FACTOR : 1);
}
