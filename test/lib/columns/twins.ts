// Compares each native loop with its TypeScript twin. It uses no test runner, so that it also runs under a sanitizer.
import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import type { Addon } from "../../../src/lib/columns/addon.js";
import * as twins from "../../../src/lib/columns/order/frames.js";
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

/** Packs, sorts, gathers and merges, and gives every result on the way. */
function runFrameLoops(loops: twins.FrameLoops, parts: { key: Buffer; record: Buffer }[][], room: number): unknown[] {
  const results: unknown[] = [];
  const runs = parts.map((part) => {
    const [records, starts] = [new Int32Array((part.length + 1) * 4), new Int32Array(part.length + 1)];
    part.forEach(({ key, record }, index) => {
      records[(index + 1) * 4] = records[index * 4]! + record.length;
      starts[index + 1] = starts[index]! + key.length;
    });
    const [bytes, keys] = [exactly(part.map(({ record }) => record)), exactly(part.map(({ key }) => key))];
    const frames = sized(bytes.length + keys.length + part.length * twins.FRAME_HEADER);
    const scratch = sized(part.length * twins.SCRATCH_PER_FRAME);
    results.push(loops.packFrames(bytes, records, keys, starts, 0, part.length, frames), frames);
    loops.sortFrames(frames, part.length, scratch);
    const order = new Uint32Array(scratch.buffer.slice(0, part.length * 4));
    const [run, some, cursor] = [sized(frames.length), sized(room), Uint32Array.of(0)];
    results.push(order, loops.gatherFrames(frames, order, cursor, some, false), some, cursor);
    results.push(loops.gatherFrames(frames, order, Uint32Array.of(0), run, true), run);
    return run;
  });
  for (const [size, keepKeys] of [
    [room, false],
    [1 << 19, true],
  ] as const) {
    const [out, cursors] = [sized(size), new Uint32Array(runs.length)];
    results.push(loops.mergeFrames(runs, cursors, out, keepKeys), out, cursors);
  }
  return results;
}

function checkFrames(addon: Addon, seed: number): void {
  // A zero ends each key, so that none is the start of another.
  const key = fc
    .tuple(fc.constantFrom(0, 0, 7, 20), fc.array(fc.constantFrom(1, 2, 128, 255), { maxLength: 6 }))
    .map(([shared, rest]) => Buffer.from([...Array<number>(shared).fill(9), ...rest, 0]));
  const frame = fc.record({
    key,
    record: fc.uint8Array({ minLength: 1, maxLength: 9 }).map((bytes) => Buffer.from(bytes)),
  });
  for (const [minLength, maxLength, numRuns] of [
    [1, 400, 40],
    [4200, 5000, 1],
  ]) {
    const parts = fc.array(fc.array(frame, { minLength, maxLength, size: "max" }), { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(parts, fc.nat(500), (parts, room) =>
        deepStrictEqual(runFrameLoops(addon, parts, room), runFrameLoops(twins, parts, room)),
      ),
      { seed, numRuns, endOnFailure: true },
    );
  }
}

export async function checkTwins(addon: Addon, seed: number): Promise<void> {
  checkScan(addon, seed);
  checkFrames(addon, seed);
  await checkRowTwins(addon, seed, 50);
}
