/** A record's entry: its first byte, its first cell, the lines before it, and 1 if it is blank. */
export const RECORD_FIELDS = 4;
/** A cell's entry: its first byte, the byte after its last, and its flags. Quotes and padding are outside. */
export const CELL_FIELDS = 3;

export const QUOTED = 1;
export const ESCAPED = 2;
export const NON_ASCII = 4;
/** The cell starts with a quote that closes before the cell ends. It is taken as it stands, quotes and all. */
export const STRAY_QUOTE = 8;

/** Why a scan stopped. */
export const Stop = { end: 0, full: 1, openQuote: 2, badQuote: 3 } as const;

export const LF = 10;
export const CR = 13;
const SPACE = 32;
const TAB = 9;
const APOSTROPHE = 39;
const BACKSLASH = 92;

/** A dialect as bytes. */
export interface Syntax {
  /** No bytes for a file of one column. */
  readonly separator: Uint8Array;
  /** Whether more spaces after a separator, and those that start or end a line, count for nothing. */
  readonly isRun: boolean;
  /** -1 for none. */
  readonly quote: number;
  readonly backslash: boolean;
  readonly strip: boolean;
  readonly leads?: Uint8Array | undefined;
}

/**
 * Finds the records and cells of text that ends with a line end. native/columns/scan.h is its twin for the usual syntax.
 *
 * @returns The number of whole records. The entry after theirs says where the scan stopped, with a `Stop` as its last
 * field, and the one after that gives the cell and the line that were reached.
 */
export function scanRecords(
  bytes: Uint8Array,
  start: number,
  end: number,
  syntax: Syntax,
  records: Int32Array,
  cells: Int32Array,
): number {
  const { separator, isRun, quote, backslash, leads } = syntax;
  const strip = syntax.strip || isRun;
  const boundary = separator[0] ?? LF;
  const maxRecords = records.length / RECORD_FIELDS - 2;
  const maxCells = cells.length / CELL_FIELDS;
  const isPadding = (byte: number | undefined): boolean =>
    (byte === SPACE || byte === TAB) && (isRun || byte !== boundary);
  const isBoundary = (at: number): boolean => {
    const byte = bytes[at];
    if (byte === LF || byte === CR) return true;
    return (
      byte === boundary && (separator.length === 1 || separator.every((part, index) => bytes[at + index] === part))
    );
  };
  const skipPadding = (at: number): number => {
    while (!isBoundary(at) && isPadding(bytes[at])) at++;
    return at;
  };
  /** Goes past a later quote on the line that ends a cell, unless one that opens a cell comes first. */
  const skipToLastQuote = (from: number): number => {
    for (let at = from, isCellStart = false; bytes[at] !== LF && bytes[at] !== CR; at++) {
      if (bytes[at] === quote && (isCellStart || isBoundary(at + 1))) return isCellStart ? from : at + 1;
      isCellStart = isBoundary(at) || (isCellStart && isPadding(bytes[at]));
    }
    return from;
  };
  let at = start;
  let count = 0;
  let cell = 0;
  let line = 0;
  let stop: number = Stop.full;

  scan: for (; ; count++) {
    records[count * RECORD_FIELDS] = at;
    records[count * RECORD_FIELDS + 1] = cell;
    records[count * RECORD_FIELDS + 2] = line;
    if (at === end) stop = Stop.end;
    if (at === end || count === maxRecords) break;
    let isBlank = true;
    for (;;) {
      if (cell === maxCells) break scan;
      let from = at;
      let to = 0;
      let flags = 0;
      while (isPadding(bytes[at])) at++;
      const first = at;
      if (bytes[at] === quote) {
        let breaks = 0;
        for (at++; ; at++) {
          if (at + 1 >= end) {
            stop = Stop.openQuote;
            break scan;
          }
          const byte = bytes[at]!;
          const next = bytes[at + 1]!;
          if (byte === quote && next !== quote) {
            // Writers of single quotes often leave the apostrophe of a word as it is.
            if (quote === APOSTROPHE && !isBoundary(skipPadding(at + 1))) continue;
            break;
          }
          if (byte === quote || (backslash && byte === BACKSLASH && (next === quote || next === BACKSLASH))) {
            flags |= ESCAPED;
            at++;
          } else if (byte === LF || (byte === CR && next !== LF)) breaks++;
          else if (byte >= 0x80) {
            flags |= NON_ASCII;
            if (leads?.[byte] === 1 && next >= 0x40) at++;
          }
        }
        to = at++;
        at = skipPadding(at);
        if (isBoundary(at)) {
          flags |= QUOTED;
          from = first + 1;
          line += breaks;
          isBlank = false;
        } else if (breaks > 0) {
          stop = Stop.badQuote;
          break scan;
        } else {
          flags = NON_ASCII | STRAY_QUOTE;
          at = skipToLastQuote(at);
        }
      }
      if ((flags & QUOTED) === 0) {
        for (; ; at++) {
          const byte = bytes[at]!;
          if ((byte === boundary || byte <= CR) && isBoundary(at)) break;
          if (byte < 0x80) continue;
          flags |= NON_ASCII;
          if (leads?.[byte] === 1 && bytes[at + 1]! >= 0x40) at++;
        }
        to = at;
        if (at > first) isBlank = false;
        if (strip) for (from = first; to > from && isPadding(bytes[to - 1]);) to--;
      }
      cells[cell * CELL_FIELDS] = from;
      cells[cell * CELL_FIELDS + 1] = to;
      cells[cell++ * CELL_FIELDS + 2] = flags;
      if (isRun) while (isPadding(bytes[at])) at++;
      if (bytes[at] === LF || bytes[at] === CR) break;
      if (!isRun) at += separator.length;
    }
    if (bytes[at++] === CR && at < end && bytes[at] === LF) at++;
    line++;
    records[count * RECORD_FIELDS + 3] = Number(isBlank);
  }
  records[count * RECORD_FIELDS + 3] = stop;
  records[(count + 1) * RECORD_FIELDS + 1] = cell;
  records[(count + 1) * RECORD_FIELDS + 2] = line;
  return count;
}
