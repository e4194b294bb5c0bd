import { setTimeout } from "node:timers/promises";
import type { Context } from "mytool";
import { Bench } from "mytool/bench";
import { expect, test } from "vitest";
import { mytool, start } from "../../support/cli.js";

const QUICK = "--repeat 2 --number 2";
const bench = (line: string, env = {}) => mytool(["bench", ...line.split(" ")], { env });
const readJson = (line: string): any[] => JSON.parse(bench(`${line} --json`).stdout);

test("branching gives ten scenarios on two orders, and all count alike", () => {
  const rows = readJson(`branching --size 1000 --threshold 99.5 ${QUICK}`);
  expect(rows.map((row) => `${row.scenario} ${row.order} ${row.count}`)).toEqual(
    [..."ABCDEFGHIJ"].flatMap((letter) => [`${letter} sorted 900`, `${letter} shuffled 900`]),
  );
  for (const row of rows) {
    expect(row.ratio).toBeCloseTo(row.median / rows[0].median);
    expect(row.gigabytesPerSecond).toBeCloseTo(4000 / row.median / 1e9);
  }
});

test("branching shows the two orders side by side, on 262144 values", () => {
  const { stdout } = bench("branching --repeat 1 --number 1");
  expect(stdout).toMatch(/^A if \(v\[i\] >= th\) \+\+nb +131072 +~[\d.]+ .?s +[\d.]+ +~[\d.]+ .?s +[\d.]+ +[\d.]+×$/m);
  expect(stdout).toContain("~ marks an unstable time");
  expect(stdout).toContain("█");
});

test("dot measures each kernel that can run, and names the others", () => {
  const rows = readJson(`dot --size 1001 ${QUICK}`);
  const named = (kind: string) => rows.filter((row) => row.kind === kind).map((row) => row.kernel);
  expect(named("measured")).toEqual([...Bench.simd().available, "dot", "empty", "javascript"]);
  expect(named("unavailable")).toContain(process.arch === "arm64" ? "avx2" : "neon");
  expect(rows).toHaveLength(9);
  for (const row of rows) expect(row.relativeError ?? 0).toBeLessThan(1e-5);
  const { stdout } = bench(`dot ${QUICK}`);
  expect(stdout).toMatch(/^scalar +C\+\+ .* 1\.00× +[█-▏]+$/m);
  expect(stdout).toMatch(/is unavailable: the processor lacks/);
  expect(bench(`dot ${QUICK} --output-format csv`).stdout).toContain("the processor lacks");
});

test("sum gives each error against the exact sum", () => {
  const [float, double] = readJson(`sum ${QUICK}`);
  expect(float.sum - float.error).toBeCloseTo(double.sum - double.error, 8);
  expect(float.relativeError).toBeGreaterThan(1e-7);
  expect(double.relativeError).toBeLessThan(1e-13);
  expect(readJson(`sum --size 1 ${QUICK}`).map((row) => row.error)).toEqual([0, 0]);
});

test("simd uses the last kernel that can run", () => {
  const report = JSON.parse(bench("simd --json").stdout);
  expect(report.used).toBe(report.available.at(-1));
  expect(report.compiled).toEqual(expect.arrayContaining(report.available));
  expect(bench("simd").stdout).toMatch(new RegExp(`^used: +${report.used}`, "m"));
});

test("check-speed tries 100000 values, 10 times 50 calls, unless told otherwise", () => {
  expect(readJson("check-speed")).toMatchObject(
    ["scalar", "dot", "javascript"].map((kernel) => ({ kernel, size: 100_000, repeat: 10, number: 50 })),
  );
  expect(readJson("check-speed --dims 10 --dims 20").map((row) => row.size)).toEqual([10, 10, 10, 20, 20, 20]);
});

test.each([
  ["dot --size 100000001", "100000000"],
  ["sum --size 0", "size"],
  ["branching --size 16777217", "16777216"],
  ["branching --threshold 1e39", "threshold"],
  ["check-speed --dims 10 --dims 1000000000000", "100000000"],
  ["dot --repeat 10001", "10000"],
])("%s is refused", (line, cause) => {
  expect(bench(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

test("the library refuses a size past the limit too", async () => {
  await expect(Bench.checkSpeed({ dims: [10, 1e12] })).rejects.toThrow("size must be at most 100000000");
});

test("a run reports progress, and stops in the middle of a sample when it is aborted", async () => {
  const controller = new AbortController();
  let reports = 0;
  const progress = () => void (++reports === 30 && controller.abort(new Error("stopped")));
  const context = { signal: controller.signal, progress } as unknown as Context;
  await expect(Bench.sum({ number: 1e9 }, context)).rejects.toThrow("stopped");
  expect(reports).toBe(30);
});

test("Ctrl-C ends a run that would take days", async () => {
  const { child, ended } = start(["bench", "branching", "--number", "1000000000"]);
  await setTimeout(1500);
  child.kill("SIGINT");
  const { status, signal, stdout } = await ended;
  expect([130, "SIGINT"]).toContain(status ?? signal);
  expect(stdout).toBe("");
});
