// What the converters share in making CSV.
import type { Chunks } from "../input/byte-source.js";
import type { FormatOptions } from "../options.js";
import type { RowStyle } from "../write/cell-writer.js";

/** How much of the start of the CSV is kept for the next pass. */
const KEPT_BYTES = 8_000_000;
/** Lines are joined into chunks of about this many characters. */
export const CHUNK_CHARACTERS = 1 << 17;

/** The options of a converted input whose header must still be found. */
export const CSV_OPTIONS: FormatOptions = { encoding: "utf-8", forceSep: ",", quote: "double" };
/** The options of a converted input with declared columns. */
export const DECLARED_OPTIONS: FormatOptions = {
  ...CSV_OPTIONS,
  decimal: "point",
  skipLines: 0,
  forceHeader: true,
  forceNoheader: false,
};

/** How records are written to be read as a converted input. */
export const CONVERTED_STYLE: RowStyle = { separator: ",", guardsFormulas: false, marksNulls: true };

export const quoteText = (text: string): string => `"${text.includes('"') ? text.replaceAll('"', '""') : text}"`;

/** A cell that is read back as the same text. The empty text is quoted, since a bare empty cell is null. */
export const writeText = (text: string): string => (/[",\r\n]|^\s|\s$|^$/.test(text) ? quoteText(text) : text);

/** A cell that is read back as the same double. Past 2^53 it has an exponent, or it would pass for an exact integer. */
export function writeDouble(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

/**
 * Finding a table's layout and types takes several passes over its first rows. This keeps the first chunks, and the
 * conversion that made them, so that those rows are converted only once. The chunks must not be reused.
 */
export function keepStart(convert: () => Chunks): () => Chunks {
  const kept: Buffer[] = [];
  let [keptBytes, isAllKept] = [0, false];
  /** A conversion that a pass left unfinished, and how many chunks it has made. */
  let paused: { readonly chunks: Chunks; made: number } | undefined;
  return async function* read() {
    let given = 0;
    while (given < kept.length) yield kept[given++]!;
    if (isAllKept) return;
    const conversion = paused ?? { chunks: convert(), made: 0 };
    paused = undefined;
    for (let step = await conversion.chunks.next(); !step.done; step = await conversion.chunks.next()) {
      if (++conversion.made <= given) continue;
      if (given++ === kept.length && keptBytes < KEPT_BYTES) {
        kept.push(step.value);
        keptBytes += step.value.length;
      }
      let isLeft = true;
      try {
        yield step.value;
        isLeft = false;
      } finally {
        if (isLeft && given <= kept.length) paused = conversion;
        else if (isLeft) await conversion.chunks.return();
      }
    }
    isAllKept = given === kept.length;
  };
}
