import { CommandError, quoteForShell, UsageError } from "mytool";
import { show, warn } from "../messages.js";
import type { ColumnType, FormatOptions } from "../options.js";
import type { Batch } from "../scan/batch.js";
import { peekBatches, type Body } from "../scan/read-batches.js";
import { QUOTED } from "../scan/scan-records.js";
import { classify } from "../values/classify.js";
import { extractValue, type ColumnFormat } from "../values/column.js";
import type { DecimalMark } from "../values/numbers.js";
import { Evidence } from "./evidence.js";

/** A column before its values have been seen. */
export interface ColumnPlan {
  readonly name: string;
  readonly type: ColumnType | undefined;
  readonly pattern: RegExp | undefined;
  /** Whether its type matters to the command. Only then is it searched for, and doubt about it reported. */
  readonly isUsed: boolean;
  /** Whether rows are ordered by it, so that a type must be found however late its first value comes. */
  readonly isKey: boolean;
  /** Whether quotes that nothing calls for mark its values as text, as `store` writes them. */
  readonly quotesMeanText: boolean;
}

type TypeOptions = Pick<FormatOptions, "decimal" | "dateOrder" | "nbLineGuess" | "mistake">;
type Probe = ColumnPlan & { readonly column: number; readonly evidence: Evidence };

/** How far past the sample a value is sought that would only confirm a likely reading. */
const NEAR_BYTES = 4_000_000;
/** What is read from a pipe in the search stays in memory. */
const PIPE_BYTES = 32_000_000;

/** Finds each column's type from the sample. Where that leaves two readings, it reads on until a value decides. */
export async function inferTypes(
  body: Body,
  plans: readonly ColumnPlan[],
  options: TypeOptions,
): Promise<ColumnFormat[]> {
  const { decimal, dateOrder: order, mistake, nbLineGuess = 100 } = options;
  const mark = decimal && (decimal === "point" ? "." : ",");
  const probes = plans.map((plan, column) => ({
    ...plan,
    column,
    evidence: new Evidence({ type: plan.type, mark, order, mistake }),
  }));
  await gatherEvidence(body, probes, nbLineGuess);

  const numeric = probes.filter(({ evidence }) => ["integer", "decimal"].includes(evidence.findType()));
  const marks = new Set(numeric.flatMap(({ evidence }) => evidence.numbers.winner ?? []));
  const fileMark = mark ?? (marks.size === 1 ? [...marks][0] : undefined);
  return probes.map((probe) => describeColumn(probe, body, fileMark));
}

async function gatherEvidence(body: Body, probes: readonly Probe[], sampleSize: number): Promise<void> {
  const { source } = body;
  let [rows, bytes] = [0, 0];
  let open: (Probe & { readonly found: ColumnType; readonly wasEmpty: boolean })[] | undefined;
  const isOpen = ({ evidence, found, wasEmpty, isKey }: NonNullable<typeof open>[number]): boolean => {
    if (wasEmpty && evidence.filled < sampleSize) return isKey || bytes < NEAR_BYTES;
    const type = wasEmpty ? evidence.findType() : found;
    return (
      evidence.isTied(type) && (type === "date" || bytes < NEAR_BYTES || !!evidence.numbers.example?.includes(","))
    );
  };
  try {
    for await (const batch of peekBatches(body)) {
      for (let record = 0; record < batch.count; record++) {
        if (batch.isBlank(record)) continue;
        if (rows++ < sampleSize) {
          for (const probe of probes) addSample(probe, batch, record);
          continue;
        }
        open ??= probes
          .map((probe) => ({ ...probe, found: probe.evidence.findType(), wasEmpty: probe.evidence.filled === 0 }))
          .filter((probe) => probe.isUsed && probe.type !== "text" && isOpen(probe));
        for (const probe of open) {
          const { evidence, wasEmpty, found } = probe;
          if (wasEmpty && evidence.filled < sampleSize) addSample(probe, batch, record);
          else evidence.addTieBreaker(readValue(probe, batch, record), wasEmpty ? evidence.findType() : found);
        }
      }
      bytes += batch.startOf(batch.count) - batch.startOf(0);
      open = open?.filter(isOpen);
      if (open?.length === 0 || (open !== undefined && source.bytes.size === undefined && bytes > PIPE_BYTES)) return;
      if (bytes > NEAR_BYTES) source.reportProgress("Finding the types");
    }
  } catch (error) {
    // A line that does not match is reported when the reading reaches it, after the rows before it.
    if (!(error instanceof CommandError && error.code === "NO_MATCH" && rows > 0)) throw error;
  }
}

function readValue({ column, pattern }: Probe, batch: Batch, record: number): string {
  const text = batch.textAt(record, column);
  return (extractValue(text, pattern) ?? text).trim();
}

function addSample(probe: Probe, batch: Batch, record: number): void {
  const text = readValue(probe, batch, record);
  probe.evidence.add(text);
  // Spreadsheets quote a number that holds a comma, whatever the separator.
  if (!probe.quotesMeanText || text === "" || text.includes(",")) return;
  const isQuoted = (batch.flagsOf(batch.firstCellOf(record) + probe.column) & QUOTED) !== 0;
  if (isQuoted && classify(text) !== "text") probe.evidence.isText = true;
}

function describeColumn(probe: Probe, { source, dialect }: Body, fileMark: DecimalMark | undefined): ColumnFormat {
  const { name, evidence, pattern, isUsed } = probe;
  const { given, numbers, dates } = evidence;
  const report = (problem: string): string => `${source.name}, column ${show(name)}: ${problem}.`;
  let type = evidence.findType();
  let doubt = evidence.isText && given.type === undefined ? undefined : evidence.findDateDoubt(type);
  let mark = given.mark ?? numbers.winner;
  const likelyMark = fileMark ?? (dialect.separator === "," ? "." : undefined);

  if (type !== "date" && evidence.isTied(type)) {
    const example = numbers.example ?? "";
    // Once chosen, the reading holds: a later value that contradicts it is an error.
    mark = likelyMark ?? ".";
    const isDecimal = example.includes(mark);
    const reading = `${show(example)} is ambiguous, and is read ${isDecimal ? "as a decimal" : "with a thousands mark"}`;
    if (likelyMark === undefined && !isDecimal) {
      doubt = `it is ambiguous whether the comma in ${show(example)} marks decimals or thousands; say which with --decimal comma or --decimal point`;
    } else if (isUsed && (!isDecimal || (fileMark === undefined && dialect.separator === ";"))) {
      warn(
        source.context,
        report(`${reading}; --decimal ${likelyMark === "," ? "point" : "comma"} reads it the other way`),
      );
    }
  }
  if (doubt !== undefined && isUsed) {
    if (given.type !== undefined) throw new UsageError(report(doubt), { code: "AMBIGUOUS" });
    warn(source.context, report(`${doubt}. The column is taken as text`));
  }
  if (probe.isKey && type === "text" && doubt === undefined && given.type === undefined && evidence.looksTyped) {
    const advice = `--types ${quoteForShell(`${name}=${dates.either > numbers.either ? "date" : "decimal"}`)}`;
    warn(
      source.context,
      report(
        `not all values are plain numbers or dates, so it is ordered as text. To order by value, use ${advice}, with --regex to leave out a unit`,
      ),
    );
  }
  if (doubt !== undefined) type = "text";
  else if (type === "decimal" && given.type === undefined && !evidence.hasFraction(mark ?? likelyMark ?? "."))
    type = "integer";
  return {
    name,
    type,
    mark,
    likelyMark,
    pattern,
    doubt,
    isImposed: given.type !== undefined,
    order: given.order ?? dates.winner,
    allowShortYear: given.order !== undefined || given.type === "date",
    isEmpty: evidence.filled === 0,
  };
}
