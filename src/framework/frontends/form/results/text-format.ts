// Tells from the start of a command's output what kind of file it is, for a table and for the name of the download.
import type { TextReader } from "../../../runtime/streams/read-records.js";

export interface TextFormat {
  readonly extension: string;
  /** Set where the output is delimited text. */
  readonly separator?: string;
}

/** Delimited output with a longer line stays text, as the server would have to hold that line to split it. */
export const MAX_RECORD_BYTES = 4_000_000;
const SIGNATURES = { "\x1f\x8b": "gz", "PK\x03\x04": "zip", PAR1: "parquet", "\x89PNG": "png", "%PDF-": "pdf" };
const SEPARATORS = ["\t", ",", ";", "|"];
/** Some lines of a delimited file may be a title or a short row. */
const MIN_SHARE_OF_RECORDS = 0.7;

/** @param isWhole - Whether `head` is all of the output. Otherwise its last line may be cut. */
export function detectFormat(head: Buffer, isWhole: boolean): TextFormat {
  const bytes = head.toString("latin1");
  const [, extension] = Object.entries(SIGNATURES).find(([signature]) => bytes.startsWith(signature)) ?? [];
  if (extension !== undefined) return { extension };
  const text = bytes.startsWith("\xff\xfe") ? head.toString("utf16le", 2) : bytes.replace(/^\xef\xbb\xbf/, "");
  if (text.includes("\0")) return { extension: "bin" };
  if (/^\{.*\}\r?\n\{/.test(text)) return { extension: "jsonl" };
  if (/^\s*(\{\s*["}]|\[\s*[[\]{"]|\[[-\d.,\s]+(\]\s*)?$)/.test(text)) return { extension: "json" };
  if (/^\s*<(!doctype html|html|table)\b/i.test(text)) return { extension: "html" };
  if (/^\|.*\r?\n\|[-:| ]+\r?\n/.test(text)) return { extension: "md" };
  const separator = findSeparator(text, isWhole);
  if (separator === undefined) return { extension: "txt" };
  return { extension: separator === "\t" ? "tsv" : "csv", separator };
}

/** The separator that most records have equally often. This only decides whether the text is read as a table. */
function findSeparator(text: string, isWhole: boolean): string | undefined {
  const lines = text.replace(/"[^"]*"/g, "q").split(/\r\n|[\r\n]/);
  const records = lines.slice(0, isWhole ? undefined : -1).filter((line) => !/^\s*(#|$)/.test(line));
  const countAgreeing = (separator: string): number => {
    // A sentence has a space after each comma and a stop at its end. A drawn table's lines start with a bar.
    const isProse = (line: string): boolean =>
      separator === "|" ? line.startsWith("| ") : line.includes(`${separator} `) && /\p{L}[.!?:]$/u.test(line);
    const counts = new Map<number, number>();
    for (const line of records) {
      const count = line.split(separator).length;
      if (count > 1 && !isProse(line)) counts.set(count, (counts.get(count) ?? 0) + 1);
    }
    return records.every((line) => line.startsWith(separator)) ? 0 : Math.max(0, ...counts.values());
  };
  const scores = SEPARATORS.map(countAgreeing);
  const best = Math.max(...scores);
  return best >= Math.max(2, records.length * MIN_SHARE_OF_RECORDS) ? SEPARATORS[scores.indexOf(best)] : undefined;
}

/** Reads UTF-8 text with a known separator and a header, quoted as in RFC 4180. It throws on any other text. */
export function createPlainReader(separator: string): TextReader {
  const field = new RegExp(`(?:"([^"]*(?:""[^"]*)*)"|((?!")[^${separator}\\r\\n]*))([${separator}]|\\r?\\n)`, "y");
  return async function* (bytes) {
    const decoder = new TextDecoder("utf-8", { fatal: true });
    let names: string[] | undefined;
    let rest = "";
    const split = (text: string): string[][] => {
      const rows: string[][] = [];
      let [cells, end]: [string[], number] = [[], (field.lastIndex = 0)];
      for (let match = field.exec(text); match !== null; match = field.exec(text)) {
        cells.push(match[1]?.replaceAll('""', '"') ?? match[2] ?? "");
        if (match[3] === separator) continue;
        if (cells.length > 1 || cells[0] !== "") rows.push(cells);
        [cells, end] = [[], field.lastIndex];
      }
      rest = text.slice(end);
      return rows;
    };
    const toBatch = (rows: string[][]): { names: string[]; rows: string[][]; lines: number[] } => {
      names ??= rows.shift();
      if (new Set(names).size < (names?.length ?? 0)) throw new SyntaxError("The header repeats a name.");
      return { names: names ?? [], rows, lines: [] };
    };
    for await (const piece of bytes) {
      if (rest.length > MAX_RECORD_BYTES) throw new RangeError("A record is too long for a table.");
      yield toBatch(split(rest + decoder.decode(piece, { stream: true })));
    }
    yield toBatch(split(`${rest}${decoder.decode()}\n`));
    if (rest !== "") throw new SyntaxError("A quote is not closed.");
  };
}
