import { UsageError } from "mytool";
import type { Codec } from "../input/codec.js";
import type { Head } from "../input/text-source.js";
import type { FormatOptions } from "../options.js";
import { Batch, findLastLineEnd } from "../scan/batch.js";
import type { Dialect } from "../scan/dialect.js";
import { findEndOfText } from "../scan/read-batches.js";
import { QUOTED, Stop, STRAY_QUOTE } from "../scan/scan-records.js";
import { classify } from "../values/classify.js";
import { COMMENT, shareOf, takeSampleRow, type SampleRow } from "./sample.js";
import { scoreDialect, USUAL_SEPARATORS, type Trial } from "./score-dialect.js";

type Quoting = Pick<Dialect, "quote" | "backslash">;
type Splitting = Pick<Dialect, "separator" | "isRun">;

const QUOTINGS = {
  double: { quote: '"', backslash: false },
  single: { quote: "'", backslash: false },
  backslash: { quote: '"', backslash: true },
  none: { quote: "", backslash: false },
} as const;
const SEPARATOR_NAMES = new Map(
  Object.entries({ tab: "\t", "\\t": "\t", space: " ", comma: ",", semicolon: ";", pipe: "|" }),
);
const SYMBOL = /[\x01-\x08\x0b\x0c\x0e-\x1a\x1c-\x1f:#~^!*¦§¬·•│，；、þ]/g;
/** A second separator that scores this share of the best is worth a warning. */
const RIVAL_SHARE = 0.84;
const TRIAL_ROWS = 120;
const TRIAL_CELLS = 5000;

export function parseSeparator(word: string, flag: string): string {
  const separator = SEPARATOR_NAMES.get(word) ?? word;
  if (/^[^\r\n"]+$/.test(separator)) return separator;
  throw new UsageError(`${flag} takes one or more characters, and neither a line end nor a double quote.`);
}

/** The dialect that best explains the start of a file, and another separator if one does about as well. */
export function detectDialect(
  head: Head,
  codec: Codec,
  options: Pick<FormatOptions, "forceSep" | "quote" | "strictSeparator" | "comment">,
): { readonly dialect: Dialect; readonly rival?: string } {
  const { forceSep, quote, strictSeparator, comment } = options;
  const bytes = cutSample(head, comment && codec.encode(comment).toString("latin1"));
  const text = codec.decode(bytes, 0, bytes.length);
  const lines = text.split(/[\r\n]+/, TRIAL_ROWS).filter((line) => line.trim() !== "");
  const splittings =
    forceSep === undefined ? listSplittings(lines) : listWaysToSplit(parseSeparator(forceSep, "--force-sep"));
  const attempt = (splitting: Splitting): Trial => {
    const run = (quoting: Quoting): Trial => runTrial(bytes, codec, { ...splitting, ...quoting }, head.isWhole);
    return quote === undefined ? chooseQuoting(text, run) : run(QUOTINGS[quote]);
  };
  const trials = splittings.map(attempt);
  const ranked = trials
    .map((trial) => ({ dialect: trial.dialect, score: scoreDialect(trial, lines) }))
    .sort((a, b) => b.score - a.score);
  const [best] = ranked;
  if (best !== undefined && (best.score > 0 || forceSep !== undefined)) {
    const rival = ranked.find(
      ({ dialect: { separator } }) => USUAL_SEPARATORS.has(separator) && separator[0] !== best.dialect.separator[0],
    );
    return {
      dialect: best.dialect,
      rival: rival && rival.score > RIVAL_SHARE * best.score ? rival.dialect.separator : undefined,
    };
  }
  // A first record that is too wide or never ends leaves no rows to judge. Reading it then names the fault.
  const unread = trials.find(({ rows, dialect }) => rows.length === 0 && USUAL_SEPARATORS.has(dialect.separator));
  if (unread !== undefined) return { dialect: unread.dialect };
  // The comma in 2023-10-12T06:53:53,123Z is ISO 8601's own mark, and leaves no doubt.
  if (lines.length > 1 && lines.slice(1).every((line) => classify(line) === "date"))
    return {
      dialect: attempt({ separator: lines.some((line) => line.includes(",")) ? "" : ",", isRun: false }).dialect,
    };
  const split = trials.find(
    ({ rows, dialect }) => USUAL_SEPARATORS.has(dialect.separator) && shareOf(rows, isSplit) >= 0.5,
  );
  const commaRows = trials.find(({ dialect }) => dialect.separator === ",")?.rows.filter(isSplit) ?? [];
  // A few lines with a comma are either text or uneven rows. The user who asks for strict widths wants them refused.
  const separator = commaRows.length === 0 || (strictSeparator && split === undefined) ? "," : "";
  const isDoubtful = separator === "" && lines.some((line) => /^[^"]*,\S/.test(line));
  return {
    dialect: attempt({ separator, isRun: false }).dialect,
    rival: split?.dialect.separator ?? (isDoubtful ? "," : undefined),
  };
}

const isSplit = ({ cells }: SampleRow): boolean => cells.length > 1;

/** Whole lines, without the user's comments, and without any at the top unless there is nothing else. */
function cutSample({ bytes, isWhole }: Head, comment: string | undefined): Buffer {
  const end = isWhole ? findEndOfText(bytes, bytes.length) : findLastLineEnd(bytes, bytes.length, true) || bytes.length;
  let text = bytes.toString("latin1", 0, end);
  if (comment) text = text.replace(/[^\r\n]+/g, (line) => (line.startsWith(comment) ? "" : line));
  let start = 0;
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    if (COMMENT.test(line) || line.trim() === "") continue;
    start = index;
    break;
  }
  return Buffer.from(`${text.slice(start)}\n`, "latin1");
}

/** Spaces may separate cells one at a time, or in runs that align them. */
function listWaysToSplit(separator: string): Splitting[] {
  const single = { separator, isRun: false };
  return /^ +$/.test(separator) ? [{ separator, isRun: true }, ...(separator === " " ? [single] : [])] : [single];
}

/** The usual separators that occur at all, and the other symbols that most lines hold. */
function listSplittings(lines: readonly string[]): Splitting[] {
  const text = lines.join("\n");
  const [first = "", middle = ""] = [lines[0], lines[lines.length >> 1]].map((line) => line?.slice(0, 2000).trim());
  const isCommon = (separator: string): boolean =>
    first.split(separator).length > 3 || shareOf(lines, (line) => line.trim().includes(separator)) >= 0.5;
  const symbols = [...new Set([...((first + middle).match(SYMBOL) ?? []), " ", "  "])].filter(isCommon);
  // Such as || or ~|~, if their characters never occur in any other way.
  const compounds = [...new Set(middle.match(/[|~^:#*@$%!]{2,3}/g))].filter((compound) => {
    const rest = text.replaceAll(compound, "");
    return isCommon(compound) && ![...compound].some((character) => rest.includes(character));
  });
  const usual = [...USUAL_SEPARATORS.keys()].filter((separator) => text.includes(separator));
  return [...usual, ...compounds, ...symbols].flatMap(listWaysToSplit);
}

function runTrial(bytes: Buffer, codec: Codec, dialect: Dialect, isWhole: boolean): Trial {
  const batch = new Batch("", dialect, true);
  const rows: SampleRow[] = [];
  let [start, cells] = [0, 0];
  let isBroken = false;
  do {
    batch.scan(bytes, start, bytes.length, codec, 1);
    const isUnclosed = batch.stop === Stop.openQuote && (isWhole || rows.length === 0);
    if (batch.count === 0 && (batch.stop === Stop.badQuote || isUnclosed)) {
      isBroken = true;
      batch.rescanFirst(bytes.length, { oneLineFrom: batch.firstCellOf(1) });
    }
    for (let record = 0; record < batch.count; record++) {
      if (rows.length >= TRIAL_ROWS || (cells > TRIAL_CELLS && rows.length > 10)) return { dialect, rows, isBroken };
      if (rows.length > 0 && /^#+ \p{L}/u.test(batch.textAt(record, 0))) continue;
      if (!batch.isBlank(record) || batch.widthOf(record) > 1) rows.push(takeSampleRow(batch, record));
      cells += batch.widthOf(record);
    }
    start = batch.startOf(batch.count);
  } while (batch.count > 0);
  return { dialect, rows, isBroken };
}

/** Doubled double quotes, unless another way clearly fits better. Quotes are never dropped to make a file readable. */
function chooseQuoting(text: string, run: (quoting: Quoting) => Trial): Trial {
  const count = ({ rows }: Trial, flag: number): number =>
    rows.reduce((sum, { cells }) => sum + cells.filter(({ flags }) => flags & flag).length, 0);
  const countFaults = (trial: Trial): number => count(trial, STRAY_QUOTE) + (trial.isBroken ? TRIAL_ROWS : 0);
  const countWidths = ({ rows }: Trial): number => new Set(rows.map(({ cells }) => cells.length)).size;
  let best = run(QUOTINGS.double);
  if (text.includes('\\"') && countFaults(best) > 0) {
    const escaped = run(QUOTINGS.backslash);
    if (countFaults(escaped) < countFaults(best)) best = escaped;
  }
  if (!/(?<!\w)'.*'(?!\w)/.test(text.slice(0, 20_000))) return best;
  const single = run(QUOTINGS.single);
  const quotedRows = shareOf(single.rows, ({ cells }) => cells.some(({ flags }) => (flags & QUOTED) !== 0));
  const isRegular =
    countWidths(single) < countWidths(best) || (quotedRows > 0.5 && countWidths(single) <= countWidths(best));
  const isSound = !single.isBroken && count(single, STRAY_QUOTE) * 5 < count(single, QUOTED);
  return isRegular && isSound && count(single, QUOTED) > 4 * count(best, QUOTED) ? single : best;
}
