import { quoteForShell, UsageError } from "mytool";
import { isDamaged } from "../input/codec.js";
import { HEAD_SIZE, type TextSource } from "../input/text-source.js";
import { faultAt, show, warn } from "../messages.js";
import type { TextFileColumnsOptions } from "../options.js";
import { findLastLineEnd } from "../scan/batch.js";
import { listGroupNames } from "../scan/match-lines.js";
import { peekBatches, type Body } from "../scan/read-batches.js";
import { QUOTED } from "../scan/scan-records.js";
import { detectDialect, WHOLE_LINES } from "./detect-dialect.js";
import { countTitleRows, judgeRow } from "./locate-header.js";
import { COMMENT, findMode, takeSampleRow, type SampleRow } from "./sample.js";

/** Where a file's table is, and what its columns are called. */
export interface Layout {
  readonly body: Body;
  readonly hasHeader: boolean;
  readonly skippedLines: number;
  /** One for each column, as the file or the user has it: some may be empty or alike. */
  readonly names: readonly string[];
  /** How many cells a row should have. It counts those of a separator at the end of each line, which `names` does not. */
  readonly width: number;
  /** The most cells with a value that one of the first rows has. */
  readonly widest: number;
  readonly isHeaderBare: boolean;
}

const SAMPLE_ROWS = 200;
const SAMPLE_BYTES = 8_000_000;

export async function findLayout(
  source: TextSource,
  options: TextFileColumnsOptions,
  linePattern: RegExp | undefined,
): Promise<Layout> {
  const common = { source, linePattern: undefined, strip: true, dialect: WHOLE_LINES, lineEnd: "\n" };
  let [start, firstLine] = [0, 1];
  if (options.skipLines) [start, firstLine] = await skipLines({ ...common, start, firstLine }, options.skipLines);
  let head = await source.peek(start + HEAD_SIZE);
  if (!head.isWhole && head.bytes.toString("latin1", start).split(/[\r\n]+/, 5).length < 5)
    head = await source.peek(start + 8 * HEAD_SIZE);
  await source.settleEncoding(
    head.bytes.subarray(0, head.isWhole ? undefined : findLastLineEnd(head.bytes, head.bytes.length, true)),
  );
  const { codec } = source.encoding;

  const [hint = "", , hinted] =
    /^("?)sep=([^\r\n"])\1[,;\t]*(?:\r\n?|\n|$)/i.exec(head.bytes.toString("latin1", start, start + 1000)) ?? [];
  if (hinted !== undefined) [start, firstLine] = [start + hint.length, firstLine + 1];
  const rest = { ...head, bytes: head.bytes.subarray(start) };
  const lineEnd = /\r\n?|\n/.exec(rest.bytes.toString("latin1").replace(/(?<![^\r\n,;\t|])"[^"]*"/g, ""))?.[0] ?? "\n";
  if (linePattern !== undefined) {
    const body = { ...common, lineEnd, start, firstLine, linePattern, strip: options.stripSpace ?? true };
    if (options.forceHeader) [body.start, body.firstLine] = await skipLines({ ...body, linePattern: undefined }, 1);
    const names = listGroupNames(linePattern);
    const hasHeader = options.forceHeader === true;
    return { body, names, hasHeader, skippedLines: firstLine - 1, width: names.length, widest: 0, isHeaderBare: false };
  }

  const { dialect, rival } = detectDialect(rest, codec, { ...options, forceSep: options.forceSep ?? hinted });
  if (rival !== undefined) {
    const chosen =
      dialect.separator === "" || dialect.separator === rival
        ? "one column"
        : `separated by ${show(dialect.separator)}`;
    const flag = `--force-sep ${rival === "\t" ? "tab" : quoteForShell(rival)}`;
    warn(
      source.context,
      `${source.name} is ambiguous, and is read as ${chosen}. If ${show(rival)} separates its cells, use ${flag}.`,
    );
  }
  return placeTable({ ...common, dialect, lineEnd, start, firstLine, strip: options.stripSpace ?? true }, options);
}

/** The offset and the line number that follow some lines. */
async function skipLines(body: Body, count: number): Promise<[number, number]> {
  let { start, firstLine } = body;
  for await (const batch of peekBatches(body)) {
    const taken = Math.min(batch.count, body.firstLine + count - firstLine);
    start += batch.startOf(taken) - batch.startOf(0);
    firstLine += taken;
    if (firstLine === body.firstLine + count) break;
  }
  return [start, firstLine];
}

const sumBytes = (rows: readonly SampleRow[]): number => rows.reduce((sum, { byteLength }) => sum + byteLength, 0);

async function readSample(body: Body): Promise<SampleRow[]> {
  const rows: SampleRow[] = [];
  let [plain, bytes, cells] = [0, 0, 0];
  for await (const batch of peekBatches(body)) {
    for (let record = 0; record < batch.count; record++) {
      const row = takeSampleRow(batch, record);
      rows.push(row);
      if (row.filled > 0 && !COMMENT.test(row.cells[0]?.text ?? "")) plain++;
      bytes += row.byteLength;
      cells += row.cells.length;
      if (plain >= SAMPLE_ROWS || rows.length > 50_000 || bytes > SAMPLE_BYTES || (cells > 20_000 && plain > 10))
        return rows;
    }
  }
  return rows;
}

async function placeTable(whole: Body, options: TextFileColumnsOptions): Promise<Layout> {
  const { source } = whole;
  const rows = await readSample(whole);
  const isText = ({ filled, cells }: SampleRow): boolean => filled > 0 || cells.some(({ flags }) => flags & QUOTED);
  // Without a header to mark where the table starts, only a line with no separator is a title.
  let titles = options.skipLines === undefined ? countTitleRows(rows) : 0;
  if (options.forceNoheader)
    titles = Math.min(
      titles,
      Math.max(
        0,
        rows.findIndex(({ cells }) => cells.length > 1),
      ),
    );
  while (titles < rows.length && !isText(rows[titles]!)) titles++;
  const [first, ...below] = rows.slice(titles);
  const skippedLines = (first?.line ?? whole.firstLine) - 1;
  const title = rows.slice(0, titles).find(({ filled }) => filled > 0);
  if (title !== undefined) {
    const text = show(
      title.cells
        .map(({ text }) => text)
        .join(" ")
        .trim(),
    );
    const lines = skippedLines === 1 ? "the line" : `the ${skippedLines} lines`;
    warn(
      source.context,
      `${source.name}: the table starts at line ${skippedLines + 1}, under ${text}. To take in ${lines} above it, use --skip-lines 0.`,
    );
  }

  const hasHeader = first !== undefined && decideHeader(first, below, source, options);
  const taken = rows.slice(0, titles + Number(hasHeader));
  const start = whole.start + sumBytes(taken);
  const data = rows.slice(taken.length).filter(isText);
  const body = { ...whole, start, firstLine: rows[taken.length]?.line ?? (first?.line ?? 0) + 1 };
  const widest = data.reduce(
    (most, { cells }) => Math.max(most, cells.findLastIndex(({ text }) => text !== "") + 1),
    0,
  );
  const usualWidth = findMode(data.map(({ cells }) => cells.length)) ?? 0;
  const names = hasHeader
    ? await readNames(first, body, usualWidth, options)
    : nameFields(
        options.fields ?? [],
        Math.max(widest, Math.min(usualWidth, widest + 1) - Number(data.length > 1)),
        usualWidth,
        source,
      );
  const width = hasHeader ? names.length : Math.max(names.length, data[0]?.cells.length ?? 0);
  // A separator that ends each line adds no column. Nor do several, if the sample is the whole file.
  const least = Math.max(
    widest,
    1,
    rows.length < SAMPLE_ROWS && start + sumBytes(data) < SAMPLE_BYTES && width < 100 ? 0 : width - 1,
  );
  while (hasHeader && names.at(-1) === "" && names.length > least) names.pop();
  const isHeaderBare = hasHeader && first.cells.some(({ flags, text }) => (flags & QUOTED) === 0 && text !== "");
  return {
    body,
    hasHeader,
    skippedLines,
    names,
    width: hasHeader || !options.strictSeparator ? width : (data[0]?.cells.length ?? 0),
    widest,
    isHeaderBare,
  };
}

function decideHeader(
  first: SampleRow,
  below: readonly SampleRow[],
  { name, context }: TextSource,
  options: TextFileColumnsOptions,
): boolean {
  if (options.forceHeader || options.forceNoheader) return options.forceHeader === true;
  const verdict = judgeRow(first, below);
  const hasFields = (options.fields?.length ?? 0) > 0;
  const where = `${name}, line ${first.line}`;
  if (verdict === "doubtful data" && !hasFields)
    warn(context, `${where} is taken as data. If it is the header, use --force-header.`);
  if (verdict === "header" && hasFields) {
    warn(
      context,
      `${where} is taken as the header, so --fields is not used. Rename with --changes, or use --force-noheader.`,
    );
  }

  if (verdict !== "words" || hasFields) return verdict === "header";
  const recurs = first.cells.some(
    ({ text }, column) => text !== "" && below.some(({ cells }) => cells[column]?.text === text),
  );
  if (recurs)
    warn(
      context,
      `${where} is taken as the header, although its words come again below. If it is data, use --force-noheader.`,
    );
  return true;
}

async function readNames(
  header: SampleRow,
  { source, start, dialect }: Body,
  usualWidth: number,
  options: TextFileColumnsOptions,
): Promise<string[]> {
  const names = header.cells.map(({ text }) => text);
  const damaged = names.findIndex((name) => name.includes("\ufffd"));
  if (damaged >= 0 && options.errors !== "replace") {
    const { bytes } = await source.peek(start);
    if (isDamaged(names[damaged]!, source.encoding.codec, bytes, start - header.byteLength, start)) {
      const problem = `the name is not valid ${source.encoding.name}. Use --encoding, or --errors replace.`;
      throw faultAt({ file: source.name, line: header.line, column: damaged + 1 }, "BAD_ENCODING", problem);
    }
  }
  // NumPy and gnuplot write the names as a comment.
  return dialect.separator[0] === " " && names[0] === "#" && names.length === usualWidth + 1 ? names.slice(1) : names;
}

function nameFields(fields: readonly string[], count: number, usualWidth: number, source: TextSource): string[] {
  const names = fields.length === 1 && usualWidth > 1 ? fields[0]!.split(",") : fields;
  if (usualWidth > 0 && names.length > Math.max(count, usualWidth)) {
    throw new UsageError(
      `--fields gives ${names.length} names, but the rows of ${source.name} have ${usualWidth} cells.`,
    );
  }
  return Array.from({ length: Math.max(count, names.length) }, (_, column) => names[column] ?? "");
}
