import { UsageError } from "mytool";
import { faultAt, show } from "../messages.js";
import type { Batch } from "./batch.js";
import { CELL_FIELDS, NON_ASCII, RECORD_FIELDS } from "./scan-records.js";

/** Compiles a user's pattern so that it must match a whole text. Python's `(?P<name>` is accepted. */
export function compilePattern(pattern: string | RegExp): RegExp {
  const source = typeof pattern === "string" ? pattern.replaceAll("(?P<", "(?<") : pattern.source;
  const flags = typeof pattern === "string" ? (/\\p\{/i.test(source) ? "u" : "") : pattern.flags.replace(/[dgmy]/g, "");
  try {
    return new RegExp(`^(?:${new RegExp(source, flags).source})$`, `${flags}d`);
  } catch (cause) {
    throw new UsageError(`--regex: ${(cause as Error).message}`, { cause });
  }
}

export function listGroupNames(pattern: RegExp): string[] {
  return Object.keys(new RegExp(`|${pattern.source}`, pattern.flags).exec("")?.groups ?? {});
}

/** Turns a batch of whole lines into one whose cells are the named groups of a pattern. */
export function splitByPattern(batch: Batch, pattern: RegExp, strip: boolean): void {
  const names = listGroupNames(pattern);
  const cells = new Int32Array(Math.max(batch.cells.length, batch.count * names.length * CELL_FIELDS));
  for (let record = 0; record < batch.count; record++) {
    const line = batch.textOf(record);
    const position = { file: batch.file, line: batch.lineOf(record) };
    if (!batch.isComment(record) && batch.isDamaged(record, line)) {
      throw faultAt(position, "BAD_ENCODING", `the line is not valid ${batch.codec.name}. Use --encoding.`);
    }
    const groups = pattern.exec(line)?.indices?.groups;
    if (groups === undefined && !batch.isBlank(record)) {
      throw faultAt(position, "NO_MATCH", `${show(line)} does not match --regex.`);
    }
    const flags = batch.flagsOf(record) & NON_ASCII;
    const offsetOf = (index: number): number =>
      batch.startOf(record) + (flags ? batch.codec.encode(line.slice(0, index)).length : index);
    for (const [column, name] of names.entries()) {
      let [start, end] = groups?.[name] ?? [0, 0];
      while (strip && start < end && /[ \t]/.test(line.charAt(start))) start++;
      while (strip && start < end && /[ \t]/.test(line.charAt(end - 1))) end--;
      cells.set([offsetOf(start), offsetOf(end), flags], (record * names.length + column) * CELL_FIELDS);
    }
  }
  for (let record = 0; record <= batch.count; record++)
    batch.records[record * RECORD_FIELDS + 1] = record * names.length;
  batch.cells = cells;
}
