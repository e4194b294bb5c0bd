// The float32 dot product beside SimSIMD, both called from JavaScript; then beside OpenBLAS, both called from C++.
// On long vectors `dot` uses several threads and SimSIMD one, so those sizes are also timed with `dot` on one thread.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { Bench, dot } from "mytool/bench";
import { dot as simsimdDot } from "simsimd";
import { median, report, scratchFolder, type Comparison } from "../measure.js";

const GOALS = new Map([
  [16, 1.05],
  [1536, 0.85],
  [100_000, 1.05],
  [10_000_000, 1.05],
]);
const ROUNDS = 101;
const { used, threads, threadsFrom } = Bench.simd();

type Loop = (a: Float32Array, b: Float32Array, calls: number) => number;

// Separate loops, so that each call site has one target, as in a program that uses one library.
const callDot: Loop = (a, b, calls) => {
  let total = 0;
  for (let call = 0; call < calls; call++) total += dot(a, b);
  return total;
};
// A named kernel always runs on one thread.
const callKernel: Loop = (a, b, calls) => {
  let total = 0;
  for (let call = 0; call < calls; call++) total += dot(a, b, used);
  return total;
};
const callSimsimd: Loop = (a, b, calls) => {
  let total = 0;
  for (let call = 0; call < calls; call++) total += simsimdDot(a, b);
  return total;
};

const isThreaded = (size: number): boolean => size >= threadsFrom && threads > 1;
const describeJob = (size: number, where: string, count: number): string =>
  `${size} values, ${where}, ${count === 1 ? "1 thread" : `${count} threads`}`;

function compareWithSimsimd(size: number, ourLoop: Loop): Omit<Comparison, "job"> {
  const loops = [ourLoop, callSimsimd];
  const draw = (): Float32Array => new Float32Array(size).map(Math.random);
  // Where a short vector lies within a cache line moves its time, so the rounds go through several.
  const pairs = Array.from({ length: size > 1e6 ? 1 : 8 }, () => [draw(), draw()] as const);
  const calls = Math.ceil(4e7 / (size + 2000));
  const times = loops.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    const [a, b] = pairs[round % pairs.length]!;
    const totals: number[] = [];
    for (const side of round % 2 === 0 ? [0, 1] : [1, 0]) {
      const start = performance.now();
      totals.push(loops[side]!(a, b, calls));
      times[side]!.push((performance.now() - start) / 1000 / calls);
    }
    if (!(Math.abs(totals[0]! / totals[1]! - 1) < 0.01)) throw new Error(`The results differ: ${totals.join(", ")}`);
  }
  const [ours = NaN, theirs = NaN] = times.map(median);
  return { ours, peer: "simsimd", theirs };
}

function compareFromJavaScript(size: number, goal: number): Comparison[] {
  const count = isThreaded(size) ? threads : 1;
  const rows: Comparison[] = [
    { job: describeJob(size, "from JavaScript", count), ...compareWithSimsimd(size, callDot), goal },
  ];
  if (count > 1) rows.push({ job: describeJob(size, "from JavaScript", 1), ...compareWithSimsimd(size, callKernel) });
  return rows;
}

function compareWithOpenblas(): Comparison[] {
  const program = join(scratchFolder(), "openblas");
  const kernels = ["dot", "dot-neon", "dot-x86", "processor", "thread-pool"].map((name) => `native/bench/${name}.cc`);
  const flags = ["-std=c++17", "-O3", "-falign-loops=64", "-pthread", "-Inative/bench", "-o", program];
  if (
    spawnSync("g++", ["-E", "-xc++", "-"], { input: "#include <cblas.h>", stdio: ["pipe", "ignore", "ignore"] })
      .status !== 0
  ) {
    console.error("Skipping OpenBLAS: it needs g++ and libopenblas-dev.");
    return [];
  }
  execFileSync("g++", [...flags, "perf/dot/openblas.cc", ...kernels, "-lopenblas"]);
  return [...GOALS.keys()].flatMap((size) =>
    (isThreaded(size) ? [threads, 1] : [1]).map((count) => {
      const words = isThreaded(size) && count === 1 ? [String(size), "one-thread"] : [String(size)];
      const [ours = NaN, theirs = NaN] = String(execFileSync(program, words)).split(" ").map(Number);
      return { job: describeJob(size, "in C++", count), ours, peer: "OpenBLAS sdot", theirs };
    }),
  );
}

report([...[...GOALS].flatMap(([size, goal]) => compareFromJavaScript(size, goal)), ...compareWithOpenblas()]);
