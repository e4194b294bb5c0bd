// The float32 dot product beside SimSIMD, both called from JavaScript; then beside OpenBLAS, both called from C++.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { dot } from "mytool/bench";
import { dot as simsimdDot } from "simsimd";
import { median, report, scratchFolder, type Comparison } from "../measure.js";

const GOALS = new Map([
  [16, 1.05],
  [1536, 0.85],
  [100_000, 1.05],
  [10_000_000, 1.05],
]);
const ROUNDS = 101;

type Loop = (a: Float32Array, b: Float32Array, calls: number) => number;

// Two loops rather than one shared, so that each call site has one target, as in a program that uses one library.
const loops: readonly Loop[] = [
  (a, b, calls) => {
    let total = 0;
    for (let call = 0; call < calls; call++) total += dot(a, b);
    return total;
  },
  (a, b, calls) => {
    let total = 0;
    for (let call = 0; call < calls; call++) total += simsimdDot(a, b);
    return total;
  },
];

function compareWithSimsimd(size: number, goal: number): Comparison {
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
  return { job: `${size} values, from JavaScript`, ours, peer: "simsimd", theirs, goal };
}

function compareWithOpenblas(): Comparison[] {
  const program = join(scratchFolder(), "openblas");
  const kernels = ["dot", "dot_neon", "dot_x86", "processor", "thread_pool"].map((name) => `native/bench/${name}.cc`);
  const flags = ["-std=c++17", "-O3", "-falign-loops=64", "-pthread", "-Inative/bench", "-o", program];
  if (spawnSync("g++", [...flags, "perf/dot/openblas.cc", ...kernels, "-lopenblas"]).status !== 0) {
    console.error("Skipping OpenBLAS: it needs g++ and libopenblas-dev.");
    return [];
  }
  return [...GOALS.keys()].map((size) => {
    const [ours = NaN, theirs = NaN] = String(execFileSync(program, [String(size)]))
      .split(" ")
      .map(Number);
    return { job: `${size} values, in C++`, ours, peer: "OpenBLAS sdot", theirs };
  });
}

report([...[...GOALS].map(([size, goal]) => compareWithSimsimd(size, goal)), ...compareWithOpenblas()]);
