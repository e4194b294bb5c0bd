import { CommandError } from "mytool";
import { HEAD_SIZE } from "../input/text-source.js";
import type { ColumnType } from "../options.js";
import type { Batch } from "../scan/batch.js";
import { peekBatches, type Body } from "../scan/read-batches.js";
import { CELL_FIELDS, QUOTED } from "../scan/scan-records.js";
import { classify } from "../values/classify.js";
import { extractValue } from "../values/column.js";
import { isNullMarker } from "../values/null-markers.js";
import type { Evidence } from "./evidence.js";

/** A column whose values are being looked at. */
export interface Probe {
  readonly column: number;
  readonly evidence: Evidence;
  readonly pattern: RegExp | undefined;
  /** Whether its type matters to the command. Only then is it searched for, and doubt about it reported. */
  readonly isUsed: boolean;
  /** Whether rows are ordered by it, so that a type must be found however late its first value comes. */
  readonly isKey: boolean;
  /** Whether needless quotes mark its values as text, as they do in the TSV of `store` and in a converted file. */
  readonly quotesMeanText: boolean;
  /** Whether a number with a comma may be quoted all the same, as spreadsheets do whatever the separator. */
  readonly quotesEveryComma: boolean;
}

/** A column that the sample has left open, and what the sample showed of it. */
interface Search extends Probe {
  readonly sampleType: ColumnType;
  readonly wasEmpty: boolean;
}

/** How far past the sample a value is sought that would only confirm a likely reading. */
const NEAR_BYTES = 4_000_000;
/** What is read from a pipe in the search stays in memory. */
const PIPE_BYTES = 32_000_000;
const ZERO = 48;

/**
 * Shows each column's evidence the first rows. It then reads on while a column has had too few values, reads in two
 * ways, or holds whole numbers of one length that may yet turn out to be codes with a leading zero.
 */
export async function gatherEvidence(body: Body, probes: readonly Probe[], sampleSize: number): Promise<void> {
  const { source } = body;
  // A pipe may be slow, and its rows should not wait for more than has been read from it already.
  const codeBytes = source.bytes.size === undefined ? HEAD_SIZE / 2 : NEAR_BYTES;
  let [rows, bytes] = [0, 0];
  let searches: Search[] | undefined;
  let codes: (Probe & { readonly length: number })[] = [];
  const isOpen = ({ evidence, sampleType, wasEmpty, isKey }: Search): boolean => {
    if (wasEmpty && evidence.filled < sampleSize) return isKey || bytes < NEAR_BYTES;
    const type = wasEmpty ? evidence.findType() : sampleType;
    return (
      evidence.isTied(type) && (type === "date" || bytes < NEAR_BYTES || !!evidence.numbers.example?.includes(","))
    );
  };
  const startSearches = (): Search[] => {
    const all = probes
      .map((probe) => ({ ...probe, sampleType: probe.evidence.findType(), wasEmpty: probe.evidence.filled === 0 }))
      .filter((search) => search.evidence.hints.type !== "text" && isOpen(search));
    // Any column of dates may settle the order of day and month for one that is used.
    const needsOrder = all.some(({ isUsed, sampleType }) => isUsed && sampleType === "date");
    codes = probes
      .map((probe) => ({ ...probe, length: probe.evidence.codeLength }))
      .filter(({ isUsed, length, pattern }) => isUsed && length > 0 && pattern === undefined);
    return all.filter(({ isUsed, sampleType }) => isUsed || (needsOrder && sampleType === "date"));
  };
  try {
    for await (const batch of peekBatches(body)) {
      let record = 0;
      for (; record < batch.count && rows < sampleSize; record++) {
        if (batch.isBlank(record)) continue;
        rows++;
        for (const probe of probes) addSample(probe, batch, record);
      }
      bytes += batch.startOf(batch.count) - batch.startOf(0);
      if (rows < sampleSize) continue;
      searches ??= startSearches();
      for (const search of searches) continueSearch(search, batch, record, sampleSize);
      for (const probe of codes) probe.evidence.hasCode ||= holdsCode(probe, probe.length, batch, record);
      searches = searches.filter(isOpen);
      codes = codes.filter(({ evidence }) => !evidence.hasCode && bytes < codeBytes);
      if (searches.length + codes.length === 0 || (source.bytes.size === undefined && bytes > PIPE_BYTES)) return;
      if (bytes > NEAR_BYTES) source.reportProgress("Finding the types");
    }
  } catch (error) {
    // A line that does not match is reported when the reading reaches it, after the rows before it.
    if (!(error instanceof CommandError && error.code === "NO_MATCH" && rows > 0)) throw error;
  }
}

function continueSearch(search: Search, batch: Batch, from: number, sampleSize: number): void {
  const { evidence, wasEmpty, sampleType } = search;
  for (let record = from; record < batch.count; record++) {
    if (batch.isBlank(record)) continue;
    if (wasEmpty && evidence.filled < sampleSize) addSample(search, batch, record);
    else evidence.addTieBreaker(readValue(search, batch, record), wasEmpty ? evidence.findType() : sampleType);
  }
}

/** Whether a column has digits of the given length that start with a zero. */
function holdsCode({ column, evidence }: Probe, length: number, batch: Batch, from: number): boolean {
  const { bytes, cells } = batch;
  for (let record = from; record < batch.count; record++) {
    const at = (batch.firstCellOf(record) + column) * CELL_FIELDS;
    if (column >= batch.widthOf(record) || bytes[cells[at]!] !== ZERO || cells[at + 1]! - cells[at]! !== length)
      continue;
    const text = batch.textAt(record, column);
    if (/^\d+$/.test(text) && !batch.isBlank(record) && !isNullMarker(text, evidence.hints.markers)) return true;
  }
  return false;
}

function readValue({ column, pattern }: Probe, batch: Batch, record: number): string {
  const text = batch.textAt(record, column);
  return (extractValue(text, pattern) ?? text).trim();
}

function addSample(probe: Probe, batch: Batch, record: number): void {
  const text = readValue(probe, batch, record);
  probe.evidence.add(text);
  if (!probe.quotesMeanText || text === "" || isNullMarker(text, probe.evidence.hints.markers)) return;
  if (text.includes(",") && probe.quotesEveryComma) return;
  const isQuoted = (batch.flagsOf(batch.firstCellOf(record) + probe.column) & QUOTED) !== 0;
  if (isQuoted && classify(text) !== "text") probe.evidence.isQuotedText = true;
}
