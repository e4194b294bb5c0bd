// Compares each native loop with its TypeScript twin. It uses no test runner, so that it also runs under a sanitizer.
import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import type { Addon } from "../../../src/lib/columns/addon.js";
import * as twins from "../../../src/lib/columns/order/frames.js";
import { KeyWriter } from "../../../src/lib/columns/order/key-writer.js";
import { scanRecords } from "../../../src/lib/columns/scan/scan-records.js";
import { checkRowTwins } from "./row-twins.js";

/** A buffer with an allocation of its own, so that a sanitizer sees a step past its end. */
const exactly = (parts: Buffer[]) => Buffer.from(new Uint8Array(Buffer.concat(parts)).buffer);
const sized = (size: number) => Buffer.from(new ArrayBuffer(size));

function checkScan(addon: Addon, seed: number): void {
  const piece = fc.constantFrom(...'"",,;\t \n\r\0é', "\r\n", "a", "a run of plain text", "1,,22,a b,333\t4");
  const syntax = fc.record({
    separator: fc.constantFrom(44, 9, 32, 0xa9, -1),
    quote: fc.constantFrom(34, 34, -1),
    strip: fc.boolean(),
  });
  fc.assert(
    fc.property(
      fc.array(piece, { maxLength: 60, size: "max" }),
      fc.constantFrom("\n", "\r"),
      syntax,
      fc.nat(12),
      fc.nat(200),
      (pieces, ending, { separator, quote, strip }, maxRecords, maxCells) => {
        const bytes = exactly([Buffer.from(pieces.join("") + ending)]);
        const tables = () => [new Int32Array((maxRecords + 2) * 4), new Int32Array(maxCells * 3)] as const;
        const [native, twin] = [tables(), tables()];
        const twinSyntax = {
          separator: Uint8Array.from(separator < 0 ? [] : [separator]),
          quote,
          strip,
          isRun: false,
          backslash: false,
        };
        deepStrictEqual(
          [addon.scanRecords(bytes, 0, bytes.length, separator, quote, strip, ...native), native],
          [scanRecords(bytes, 0, bytes.length, twinSyntax, ...twin), twin],
        );
      },
    ),
    { seed, numRuns: 3000 },
  );
}

/** Packs, sorts and merges, and gives every result on the way. */
async function runFrameLoops(loops: twins.FrameLoops, parts: { key: Buffer; record: Buffer }[][], room: number) {
  const results: unknown[] = [];
  const runs: Buffer[] = [];
  for (const part of parts) {
    const [records, starts] = [new Int32Array((part.length + 1) * 4), new Int32Array(part.length + 1)];
    part.forEach(({ key, record }, index) => {
      records[(index + 1) * 4] = records[index * 4]! + record.length;
      starts[index + 1] = starts[index]! + key.length;
    });
    const [bytes, keys] = [exactly(part.map(({ record }) => record)), exactly(part.map(({ key }) => key))];
    const frames = sized(bytes.length + keys.length + part.length * twins.FRAME_HEADER);
    const scratch = sized(part.length * twins.SCRATCH_PER_FRAME);
    results.push(loops.packFrames(bytes, records, keys, starts, 0, part.length, frames), frames);
    const run = sized(frames.length);
    await loops.sortFrames(frames, part.length, scratch, run);
    runs.push(run);
  }
  results.push(runs);
  for (const [size, keepKeys] of [
    [room, false],
    [1 << 21, true],
  ] as const) {
    const [out, cursors] = [sized(size), new Uint32Array(runs.length)];
    results.push(loops.mergeFrames(runs, cursors, out, keepKeys), out, cursors);
  }
  return results;
}

async function checkFrames(addon: Addon, seed: number): Promise<void> {
  // A zero ends each key, so that none is the start of another.
  const key = fc
    .tuple(fc.constantFrom(0, 0, 7, 12, 20), fc.array(fc.constantFrom(1, 2, 128, 255), { maxLength: 6 }))
    .map(([shared, rest]) => Buffer.from([...Array<number>(shared).fill(9), ...rest, 0]));
  const frame = fc.record({
    key,
    record: fc
      .tuple(fc.constantFrom(1, 2, 5, 9, 9, 31, 32, 70, 128, 129), fc.nat())
      .map(([length, fill]) => Buffer.alloc(length, `${fill} `)),
  });
  for (const [minLength, maxLength, numRuns] of [
    [1, 400, 40],
    [4200, 5000, 1],
  ]) {
    const parts = fc.array(fc.array(frame, { minLength, maxLength, size: "max" }), { minLength: 1, maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(parts, fc.nat(500), async (parts, room) =>
        deepStrictEqual(await runFrameLoops(addon, parts, room), await runFrameLoops(twins, parts, room)),
      ),
      { seed, numRuns, endOnFailure: true },
    );
  }
}

/** Every short spelling of a number has one key, whichever loop writes it. */
function checkNumberKeys(addon: Addon, seed: number): void {
  const number = fc.string({ unit: fc.constantFrom(..."0000123456789.."), minLength: 1, maxLength: 17, size: "max" });
  fc.assert(
    fc.property(fc.constantFrom("", "-"), number, fc.constantFrom(0, 0xff), (sign, digits, flip) => {
      const { length } = sign + digits;
      const bytes = exactly([Buffer.from(`${sign}${digits},${"1234567890".repeat(3)}\n`)]);
      const [records, cells] = [Int32Array.of(0, 0, 0, 0, bytes.length, 1, 1, 0), Int32Array.of(0, length, 0)];
      const [plan, places] = [Int32Array.of(2, 46, 0), Int32Array.of(0, flip)];
      const [out, starts, twin] = [sized(length + 16), new Int32Array(2), new KeyWriter()];
      addon.writeKeys(bytes, records, cells, 0, 1, plan, places, true, out, starts);
      twin.writeNumber(bytes, 0, length, 46, 0, flip);
      deepStrictEqual(out.toString("hex", 0, starts[1]), twin.bytes.toString("hex", 0, twin.length));
    }),
    { seed, numRuns: 2000 },
  );
}

export async function checkTwins(addon: Addon, seed: number): Promise<void> {
  checkScan(addon, seed);
  checkNumberKeys(addon, seed);
  await checkFrames(addon, seed);
  await checkRowTwins(addon, seed, 50);
}
