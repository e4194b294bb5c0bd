import { once } from "node:events";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { Worker } from "node:worker_threads";
import { Bench, dot, sum, type DotKernel } from "mytool/bench";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../support/cli.js";

const { available, threadsFrom } = Bench.simd();

function draw(length: number, phase: number): Float32Array {
  const values = new Float32Array(length);
  for (let i = 0; i < length; i++) values[i] = 1 + Math.sin(i * phase) / 2;
  return values;
}

function reference(a: Float32Array, b: Float32Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i]! * b[i]!;
  return total;
}

describe.each([undefined, ...available])("the kernel %s", (kernel) => {
  test("agrees with float64 at lengths 0 to 200 and odd offsets", () => {
    const [left, right] = [draw(220, 1), draw(220, 2)];
    const wrong: string[] = [];
    for (let length = 0; length <= 200; length++) {
      for (const offset of [0, 1, 3, 7, 15]) {
        const [a, b] = [left.subarray(offset, offset + length), right.subarray(5, 5 + length)];
        if (!(Math.abs(dot(a, b, kernel) - reference(a, b)) <= 2e-6 * length)) wrong.push(`${length} at ${offset}`);
      }
    }
    expect(wrong).toEqual([]);
  });

  test("takes shared and resizable arrays, and those of another realm", () => {
    const shared = new Float32Array(new SharedArrayBuffer(16), 4).fill(2);
    const buffer = new (ArrayBuffer as any)(400, { maxByteLength: 800 });
    const tracking = new Float32Array(buffer).fill(3);
    expect(dot(tracking, tracking, kernel)).toBe(900);
    expect(dot(shared.subarray(0, 0), new Float32Array(), kernel)).toBe(0);
    buffer.resize(12);
    expect(dot(shared, tracking, kernel)).toBe(18);
    expect(dot(shared, runInNewContext("new Float32Array([1, 2, 3])"), kernel)).toBe(12);
  });

  test("reads nothing of an array whose buffer has shrunk from under it", () => {
    const buffer = new (ArrayBuffer as any)(1 << 20, { maxByteLength: 1 << 20 });
    const stranded = new Float32Array(buffer, 0, 1 << 18);
    buffer.resize(0);
    expect(() => dot(stranded, new Float32Array(1 << 18), kernel)).toThrow("not 0 and 262144");
  });

  test("lets NaN and infinity through", () => {
    expect(dot(Float32Array.of(1, NaN), Float32Array.of(1, 1), kernel)).toBeNaN();
    expect(dot(Float32Array.of(1, Infinity), Float32Array.of(1, 1), kernel)).toBe(Infinity);
  });

  test("refuses what it cannot read rightly", () => {
    const good = new Float32Array(2);
    const disguised = Object.setPrototypeOf(new Uint8Array(8), Float32Array.prototype);
    for (const bad of [[1, 2], new Float64Array(1), new Int32Array(2), disguised, null, undefined, "ab"] as any[]) {
      expect(() => dot(bad, good, kernel)).toThrow(new TypeError("a must be a Float32Array."));
      expect(() => dot(good, bad, kernel)).toThrow(new TypeError("b must be a Float32Array."));
    }
    expect(() => dot(good, new Float32Array(3), kernel)).toThrow("must have the same length, not 2 and 3");
    const detached = new Float32Array(100);
    structuredClone(detached.buffer, { transfer: [detached.buffer] });
    expect(() => dot(detached, detached, kernel)).toThrow("a is detached");
    expect(() => dot(good, detached, kernel)).toThrow("b is detached");
  });
});

test("a kernel that cannot run is refused, not replaced", () => {
  const unavailable: DotKernel = process.arch === "arm64" ? "sse" : "neon";
  expect(() => dot(draw(4, 1), draw(4, 1), unavailable)).toThrow(`The ${unavailable} kernel is unavailable`);
  expect(() => dot(draw(4, 1), draw(4, 1), "mmx" as any)).toThrow("kernel must be one of scalar, unrolled16,");
});

test.each([32_768, 32_769, threadsFrom - 1, threadsFrom, 5_000_003])("%d values keep their digits", (length) => {
  const [a, b] = [draw(length, 1), draw(length, 2)];
  expect(Math.abs(dot(a, b) / reference(a, b) - 1)).toBeLessThan(2e-6);
  expect(dot(a, b)).toBe(dot(a, b));
});

test("workers load the addon, share its threads and end cleanly", async () => {
  const script = `import(${JSON.stringify(join(ROOT, "dist/bench.js"))}).then(({ dot, WeightedDouble }) => {
    const ones = new Float32Array(2e6).fill(1);
    let total = new WeightedDouble(0);
    for (let round = 0; round < 50; round++) total = total.add(dot(ones, ones));
    require("node:worker_threads").parentPort.postMessage(total.value);
  })`;
  const workers = [1, 2, 3].map(() => new Worker(script, { eval: true }));
  const ends = workers.map((worker) => Promise.all([once(worker, "message"), once(worker, "exit")]));
  for (const end of await Promise.all(ends)) expect(end).toEqual([[1e8], [0]]);
});

test("a float accumulator loses what a double keeps", () => {
  const values = Float32Array.of(2 ** 24, 1, 1);
  expect([sum(values, "float"), sum(values), sum(new Float32Array())]).toEqual([2 ** 24, 2 ** 24 + 2, 0]);
  expect(() => sum(values, "half" as any)).toThrow("accumulator must be float or double");
  expect(() => sum([1] as any)).toThrow("values must be a Float32Array");
});
