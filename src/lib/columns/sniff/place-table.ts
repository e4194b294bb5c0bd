// Finds the table among a file's first records: the titles above it, its header, and the names of its columns.
import { UsageError } from "mytool";
import { isDamaged } from "../input/codec.js";
import type { TextSource } from "../input/text-source.js";
import { faultAt, locate, show, warn } from "../messages.js";
import type { TextFileColumnsOptions } from "../options.js";
import { peekBatches, skipRecords, type Body } from "../scan/read-batches.js";
import { describeStrayQuote, type RowShape } from "../scan/record-scanner.js";
import { QUOTED, STRAY_QUOTE } from "../scan/scan-records.js";
import { isValue } from "../values/classify.js";
import { countTitleRows, hasRowNames, isSecondHeader, judgeRow } from "./locate-header.js";
import { COMMENT, findMode, shareOf, takeSampleRow, type SampleRow } from "./sample.js";

/** Where a file's table is, and what its columns are called. */
export interface Layout {
  readonly body: Body;
  readonly hasHeader: boolean;
  /** Where the header's bytes are, and which of its cells names the first column: -1 if none does. */
  readonly header?: { readonly start: number; readonly end: number; readonly firstCell: number };
  /** The `sep=` line above the table, with its line end. */
  readonly separatorLine?: string;
  readonly skippedLines: number;
  /** One for each column, as the file or the user has it: some may be empty or alike. */
  readonly names: readonly string[];
  /** How many cells a row should have. It counts those of a separator at the end of each line, which `names` does not. */
  readonly width: number;
  readonly isHeaderBare: boolean;
  /** The first row, if it looks like more of the header. */
  readonly secondHeader?: SampleRow;
}

const SAMPLE_ROWS = 200;
const SAMPLE_BYTES = 8_000_000;

const sumBytes = (rows: readonly SampleRow[]): number => rows.reduce((sum, { byteLength }) => sum + byteLength, 0);
const holdsText = ({ filled, cells }: SampleRow): boolean => filled > 0 || cells.some(({ flags }) => flags & QUOTED);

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

/** @param whole - All the records that follow the skipped lines. */
export async function placeTable(whole: Body, options: TextFileColumnsOptions): Promise<Layout> {
  const { source } = whole;
  const { skipRows = 0 } = options;
  const rows = await readSample(whole);
  const titles = rows.slice(0, countTitles(rows, options));
  const [first, ...below] = rows.slice(titles.length);
  const skippedLines = (first?.line ?? whole.firstLine) - 1;
  reportTitles(titles, skippedLines, source);

  const hasHeader = first !== undefined && decideHeader(first, below.slice(skipRows), source, options);
  const taken = rows.slice(0, titles.length + Number(hasHeader));
  const firstLine = rows[taken.length]?.line ?? (first?.line ?? 0) + 1;
  const underHeader = { ...whole, start: whole.start + sumBytes(taken), firstLine };
  const top = skipRows === 0 ? underHeader : await skipRecords(underHeader, skipRows);
  const data = (skipRows === 0 ? rows.slice(taken.length) : await readSample(top)).filter(holdsText);
  const widest = data.reduce(
    (most, { cells }) => Math.max(most, cells.findLastIndex(({ text }) => text !== "") + 1),
    0,
  );
  const usualWidth = findMode(data.map(({ cells }) => cells.length)) ?? 0;
  const body = { ...top, shape: findShape(hasHeader ? first : undefined, data) };
  const common = { body, hasHeader, skippedLines };
  if (!hasHeader) {
    const names = nameFields(options.fields ?? [], widest, usualWidth, source);
    const firstWidth = data[0]?.cells.length ?? 0;
    const width = options.strictSeparator ? firstWidth : Math.max(names.length, firstWidth);
    return { ...common, names, width, isHeaderBare: false };
  }

  await checkHeader(first, underHeader, options);
  const firstCell = alignHeader(first, data, usualWidth, body, options);
  const names = [...(firstCell < 0 ? [""] : []), ...first.cells.slice(Math.max(0, firstCell)).map(({ text }) => text)];
  const width = names.length;
  // A separator that ends each line adds no column. Nor do several, if the sample is the whole file.
  const isWhole = rows.length < SAMPLE_ROWS && body.start + sumBytes(data) < SAMPLE_BYTES && width < 100;
  const least = source.converted?.columns ? width : Math.max(widest, 1, isWhole ? 0 : width - 1);
  while (names.at(-1) === "" && names.length > least) names.pop();
  return {
    ...common,
    names,
    width,
    header: { start: underHeader.start - first.byteLength, end: underHeader.start, firstCell },
    isHeaderBare: first.cells.some(({ flags, text }) => (flags & QUOTED) === 0 && text !== ""),
    secondHeader: options.skipRows === undefined && isSecondHeader(data) ? data[0] : undefined,
  };
}

function countTitles(rows: readonly SampleRow[], { skipLines, forceNoheader }: TextFileColumnsOptions): number {
  let titles = skipLines === undefined ? countTitleRows(rows) : 0;
  // Without a header to mark where the table starts, only a line with no separator is a title.
  if (forceNoheader)
    titles = Math.min(
      titles,
      Math.max(
        0,
        rows.findIndex(({ cells }) => cells.length > 1),
      ),
    );
  while (titles < rows.length && !holdsText(rows[titles]!)) titles++;
  return titles;
}

function reportTitles(titles: readonly SampleRow[], skippedLines: number, { name, context }: TextSource): void {
  const title = titles.find(({ filled }) => filled > 0)?.cells.map(({ text }) => text);
  if (title === undefined) return;
  const start = `the table starts at line ${skippedLines + 1}, under ${show(title.join(" ").trim())}`;
  const lines = skippedLines === 1 ? "the line" : `the ${skippedLines} lines`;
  warn(context, `${name}: ${start}. To take in ${lines} above it, use --skip-lines 0.`);
}

/** Only rows of one line count, as any other may be several rows that a stray quote has joined. */
function findShape(header: SampleRow | undefined, data: readonly SampleRow[]): RowShape | undefined {
  const plain = data.filter(({ lineCount }) => lineCount === 1);
  const width = findMode([...(header ? [header] : []), ...plain].map(({ cells }) => cells.length));
  if (width === undefined) return undefined;
  const holdsValues = (column: number): boolean =>
    shareOf(plain.slice(0, 20), ({ cells }) => isValue(cells[column]?.look ?? "empty")) >= 0.8;
  const valueColumns = Array.from({ length: width }, (_, column) => column).filter(holdsValues);
  const last = header?.cells.findLastIndex(({ text }) => text !== "") ?? width - 1;
  const mayEndEmpty = data.some(({ cells }) => cells.length === width && cells[last]?.text === "");
  return { width, valueColumns, mayEndEmpty };
}

function decideHeader(
  first: SampleRow,
  below: readonly SampleRow[],
  { name, context }: TextSource,
  options: TextFileColumnsOptions,
): boolean {
  if (options.forceHeader || options.forceNoheader) return options.forceHeader === true;
  const verdict = judgeRow(first, below);
  const say = (message: string): void => warn(context, `${name}, line ${first.line} is taken as ${message}`);
  if ((options.fields?.length ?? 0) > 0) {
    if (verdict === "header")
      say("the header, so --fields is not used. Rename with --changes, or use --force-noheader.");
    return verdict === "header";
  }
  if (verdict === "doubtful data") say("data. If it is the header, use --force-header.");
  if (verdict === "doubtful header") say("the header. If it is data, use --force-noheader.");
  const recurs = ({ text }: { text: string }, column: number): boolean =>
    text !== "" && below.some(({ cells }) => cells[column]?.text === text);
  if (verdict === "words" && first.cells.some(recurs))
    say("the header, although its words come again below. If it is data, use --force-noheader.");
  return verdict !== "data" && verdict !== "doubtful data";
}

/** Refuses a name with bad bytes, and reports one with a stray quote. */
async function checkHeader(header: SampleRow, under: Body, options: TextFileColumnsOptions): Promise<void> {
  const { source, start } = under;
  const locateCell = (index: number) => ({ file: source.name, line: header.line, column: index + 1 });
  const damaged = header.cells.findIndex(({ text }) => text.includes("\ufffd"));
  if (damaged >= 0 && options.errors !== "replace") {
    const { bytes } = await source.peek(start);
    if (isDamaged(header.cells[damaged]!.text, source.encoding.codec, bytes, start - header.byteLength, start)) {
      const problem = `the name is not valid ${source.encoding.name}. Use --encoding, or --errors replace.`;
      throw faultAt(locateCell(damaged), "BAD_ENCODING", problem);
    }
  }
  const stray = header.cells.findIndex(({ flags }) => flags & STRAY_QUOTE);
  if (stray >= 0)
    warn(source.context, `${locate(locateCell(stray))}: ${describeStrayQuote(header.cells[stray]!.text)}`);
}

/** Which of the header's cells names the first column, or -1 if the header lacks that name. */
function alignHeader(
  header: SampleRow,
  data: readonly SampleRow[],
  usualWidth: number,
  { source, dialect }: Body,
  { forceHeader }: TextFileColumnsOptions,
): number {
  const { length } = header.cells;
  // NumPy and gnuplot write the names as a comment.
  if (dialect.separator[0] === " " && header.cells[0]?.text === "#" && length === usualWidth + 1) return 1;
  if (forceHeader || usualWidth !== length + 1) return 0;
  const problem = `${source.name}, line ${header.line}: the header has one cell fewer than the rows`;
  if (hasRowNames(header, data)) {
    const outcome = "so their first cell is taken as a name for the row, as R writes it";
    warn(source.context, `${problem}, ${outcome}. To name the columns from the left, use --force-header.`);
    return -1;
  }
  // An extra cell that holds something is reported when its row is read.
  if (data.every(({ cells }) => !cells[length]?.text)) {
    const advice = `If it is another name that is missing, use --skip-lines ${header.line} and --fields; if not, --force-header`;
    warn(source.context, `${problem}, whose last cell is empty and is left out. ${advice}.`);
  }
  return 0;
}

function nameFields(fields: readonly string[], widest: number, usualWidth: number, source: TextSource): string[] {
  const names = fields.length === 1 && usualWidth > 1 ? fields[0]!.split(",") : fields;
  if (usualWidth > 0 && names.length > Math.max(widest, usualWidth)) {
    throw new UsageError(
      `--fields gives ${names.length} names, but the rows of ${source.name} have ${usualWidth} cells.`,
    );
  }
  // Empty columns at the end are left out only if the user has named the others.
  const length = Math.max(widest, names.length === 0 ? usualWidth : names.length);
  return Array.from({ length }, (_, column) => names[column] ?? "");
}
