/** A record's entry: its first byte, its first cell, the lines before it, and its `RecordKind`. */
export const RECORD_FIELDS = 4;
/** A cell's entry: its first byte, the byte after its last, and its flags. Quotes and padding are outside. */
export const CELL_FIELDS = 3;

export const QUOTED = 1;
export const ESCAPED = 2;
export const NON_ASCII = 4;
/** The cell starts with a quote, and its quotes do not pair up. Unless it is also `QUOTED`, they are all part of it. */
export const STRAY_QUOTE = 8;

/** A blank record holds nothing but separators and spaces. Comments are marked after the scan. */
export const RecordKind = { row: 0, blank: 1, comment: 2 } as const;

/** Why a scan stopped. */
export const Stop = { end: 0, full: 1, openQuote: 2, badQuote: 3 } as const;

export const LF = 10;
export const CR = 13;
const SPACE = 32;
const TAB = 9;
const APOSTROPHE = 39;
const BACKSLASH = 92;

/** Ways to read a record that has a stray quote. */
export interface Recovery {
  /** From the cell with this index on, a quote that does not close on its own line is a plain character. */
  readonly oneLineFrom?: number;
  /** Whether a quoted cell goes on past a quote that is not at the end of a cell. */
  readonly allowsInnerQuotes?: boolean;
}

/** A dialect as bytes. */
export interface Syntax extends Recovery {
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
  const { separator, isRun, quote, backslash, leads, oneLineFrom = Infinity, allowsInnerQuotes } = syntax;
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
  const countQuotes = (from: number, to: number): number =>
    bytes.subarray(from, to).reduce((count, byte) => count + Number(byte === quote), 0);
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
          if (cell >= oneLineFrom && (bytes[at] === LF || bytes[at] === CR)) break;
          if (at + 1 >= end) {
            stop = Stop.openQuote;
            break scan;
          }
          const byte = bytes[at]!;
          const next = bytes[at + 1]!;
          if (byte === quote && next !== quote) {
            // Writers of single quotes often leave the apostrophe of a word as it is.
            if (!(quote === APOSTROPHE || allowsInnerQuotes) || isBoundary(skipPadding(at + 1))) break;
            if (allowsInnerQuotes) flags |= STRAY_QUOTE;
          } else if (byte === quote || (backslash && byte === BACKSLASH && (next === quote || next === BACKSLASH))) {
            flags |= ESCAPED;
            at++;
          } else if (byte === LF || (byte === CR && next !== LF)) breaks++;
          else if (byte >= 0x80) {
            flags |= NON_ASCII;
            if (leads?.[byte] === 1 && next >= 0x40) at++;
          }
        }
        to = at;
        const isClosed = bytes[to] === quote;
        if (isClosed) at = skipPadding(at + 1);
        if (isClosed && isBoundary(at)) {
          flags |= QUOTED;
          line += breaks;
        } else if (breaks > 0) {
          stop = Stop.badQuote;
          break scan;
        } else {
          flags = NON_ASCII | STRAY_QUOTE;
          // A quote right after a separator opens the next cell, so the one that opened this cell has no partner.
          at = !isClosed || (bytes[to - 1] === separator.at(-1) && boundary !== SPACE) ? first : skipToLastQuote(at);
          // With an odd number of quotes, as in "5" nail", the outer two enclose the cell.
          if (at > first && bytes[at - 1] === quote && isBoundary(at) && countQuotes(first, at) % 2 === 1) {
            flags |= QUOTED | ESCAPED;
            to = at - 1;
          }
        }
        if (flags & QUOTED) {
          from = first + 1;
          isBlank = false;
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
