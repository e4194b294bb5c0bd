// Compares the native loops of `stats` with their TypeScript twins. It uses no test runner, so that it also runs under
// a sanitizer.
import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { Found, TWIN_LOOPS, type StatsLoops, type Tables } from "../../../src/lib/columns/stats/loops.js";
import { KeyKind } from "../../../src/lib/columns/stats/read-key.js";
import { parseDate } from "../../../src/lib/columns/values/dates.js";
import { inTurn, joined } from "./store-twins.js";

const digits = (maxLength: number) => joined([..."0012345678999"], maxLength);
const number = fc.oneof(
  fc.double().map(String),
  fc.double({ min: -1000, max: 1000, noNaN: true }).map((value) => value.toPrecision(17)),
  fc.bigInt({ min: 2n ** 53n - 3n, max: 2n ** 53n + 3n }).map(String),
  fc
    .tuple(
      fc.constantFrom("", "", "-", "+"),
      fc.oneof(digits(2), digits(26)),
      fc.constantFrom("", ".", ".", ",", ".0000"),
      digits(19),
      fc.constantFrom("", "", "", "e", "e5", "E-07", "e+100", "e-", "x"),
    )
    .map((parts) => parts.join("")),
);
const date = inTurn(
  ["2024-02-29", "2023-02-29", "1969-12-31", "2024/5/6", "04/05/2024", "2024-05-2"],
  ["", "T23:59:59", " 10:30:00", " 10:30:00", "T24:00:00", " 9:30"],
  ["", ".", ".5", ".123", ".1230", ".000001", ".123456789", ".1234567891"],
  ["", "Z", "+02", "-00:30", "+0200", "+24:00", "+", "x"],
);
const word = fc.oneof(joined([..."abé\0"], 9), fc.constantFrom("true", "FALSE", "trux", "fals", ""));

/** Lays cells out as a batch of one column. Each buffer has its own allocation, so that a sanitizer sees a step past it. */
function tabulate(texts: readonly string[], chosen: readonly number[]): Tables {
  const bytes = Buffer.from(new Uint8Array(Buffer.from(texts.join(""))).buffer);
  let end = 0;
  const cells = texts.flatMap((text, index) => [end, (end += Buffer.byteLength(text)), index % 7]);
  const records = [...texts, ""].flatMap((_, index) => [0, index, 0, 0]);
  const { length } = chosen;
  const room = [new Int32Array(2 * length), new Int32Array(length), new Float64Array(Found.length)] as const;
  return [bytes, Int32Array.from(records), Int32Array.from(cells), Int32Array.from(chosen), ...room];
}

function readKeys(loops: StatsLoops, texts: string[], chosen: number[], kind: number, style: number) {
  const [tables, keys] = [tabulate(texts, chosen), new Float64Array(chosen.length)];
  loops.readKeys(...tables, 0, kind, style, keys);
  return { tables, keys, isTaken: tables[6][Found.count] === 1 };
}

export function checkStatsTwins(addon: StatsLoops, seed: number, numRuns: number): void {
  const column = (cell: fc.Arbitrary<string>) => fc.array(cell, { maxLength: 40, size: "max" });
  const both = <Result>(use: (loops: StatsLoops) => Result) => deepStrictEqual(use(addon), use(TWIN_LOOPS));
  const styles = fc.record({
    mark: fc.constantFrom(46, 46, 44, -1),
    flags: fc.constantFrom(-1, 1, 5),
    keepsEmpty: fc.boolean(),
  });
  fc.assert(
    fc.property(
      column(number),
      column(date),
      column(word),
      styles,
      (numbers, dates, words, { mark, flags, keepsEmpty }) => {
        both((loops) => readKeys(loops, numbers, [-1, ...numbers.keys()], KeyKind.number, mark));
        both((loops) => readKeys(loops, words, [...words.keys()], KeyKind.boolean, 0));
        both((loops) => {
          const tables = tabulate(words, [...words.keys()]);
          loops.hashTexts(...tables, 0, flags, keepsEmpty);
          const [slots, registers] = [new Int32Array(128), new Uint8Array(8)];
          loops.addToSketch(registers, tables[4]);
          return [tables, loops.addToSet(slots, tables[4]), slots, registers];
        });

        // The native loop reads more spellings of dates. Those are checked against the full reader.
        const dayFirst = 2;
        for (const text of dates) {
          const { isTaken, keys } = readKeys(addon, [text], [0], KeyKind.date, dayFirst);
          if (isTaken) deepStrictEqual(keys[0], parseDate(text, "dmy", false)?.milliseconds);
        }
        const iso = [...dates.keys()].filter((at) => readKeys(TWIN_LOOPS, dates, [at], KeyKind.date, dayFirst).isTaken);
        both((loops) => readKeys(loops, dates, iso, KeyKind.date, dayFirst));
      },
    ),
    { seed, numRuns },
  );
}
