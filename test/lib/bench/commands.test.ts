import { once } from "node:events";
import { join } from "node:path";
import type { Context } from "mytool";
import { Bench } from "mytool/bench";
import { runCommand } from "mytool/testing";
import { expect, test } from "vitest";
import { folderWith, ROOT, start } from "../../support/cli.js";

const QUICK = "--repeat 2 --number 2";
const bench = (line: string) => runCommand(["bench", ...line.split(" ")], { root: ROOT });
const readJson = async (line: string): Promise<any> => JSON.parse((await bench(`${line} --json`)).stdout);

test("branching gives ten scenarios on two orders, and all count alike", async () => {
  const rows = await readJson(`branching --size 1000 --threshold 99.5 ${QUICK}`);
  expect(rows.map((row) => `${row.scenario} ${row.order} ${row.count}`)).toEqual(
    [..."ABCDEFGHIJ"].flatMap((letter) => [`${letter} sorted 900`, `${letter} shuffled 900`]),
  );
  for (const row of rows) {
    expect(row.ratio).toBeCloseTo(row.median / rows[0].median);
    expect(row.gigabytesPerSecond).toBeCloseTo(4000 / row.median / 1e9);
  }
});

test("branching shows the two orders side by side, on 262144 values", async () => {
  const { stdout } = await bench("branching --repeat 1 --number 1");
  expect(stdout).toContain("131,072 of 262,144 values");
  expect(stdout).toMatch(/^A if \(v\[i\] >= th\) \+\+nb +~[\d.]+ .?s +~[\d.]+ .?s +\? +█+$/m);
  expect(stdout).toContain("~ marks an unstable time");
  for (const line of stdout.split("\n")) expect(line.length).toBeLessThanOrEqual(80);
});

test("dot measures each kernel that can run, and names the others", async () => {
  const rows = await readJson(`dot --size 1001 ${QUICK}`);
  const named = (kind: string) => rows.filter((row) => row.kind === kind).map((row) => row.kernel);
  expect(named("measured")).toEqual([...Bench.simd().available, "dot", "empty", "javascript"]);
  expect(named("unavailable")).toContain(process.arch === "arm64" ? "avx2" : "neon");
  expect(rows).toHaveLength(9);
  for (const row of rows) expect(row.relativeError ?? 0).toBeLessThan(1e-5);
  const { stdout } = await bench(`dot ${QUICK}`);
  expect(stdout).toMatch(/^scalar +C\+\+ .* 1\.0× +[█-▏]+$/m);
  expect(stdout).toMatch(/is unavailable: the processor lacks/);
  expect((await bench(`dot ${QUICK} --output-format csv`)).stdout).toContain("the processor lacks");
});

test("sum gives each error against the exact sum", async () => {
  const [float, double] = await readJson(`sum ${QUICK}`);
  expect(float.sum - float.error).toBeCloseTo(double.sum - double.error, 8);
  expect(float.relativeError).toBeGreaterThan(1e-7);
  expect(double.relativeError).toBeLessThan(1e-13);
  expect((await readJson(`sum --size 1 ${QUICK}`)).map((row) => row.error)).toEqual([0, 0]);
});

test("simd uses the last kernel that can run", async () => {
  const report = await readJson("simd");
  expect(report.used).toBe(report.available.at(-1));
  expect(report.compiled).toEqual(expect.arrayContaining(report.available));
  expect((await bench("simd")).stdout).toMatch(new RegExp(`^used: +${report.used}`, "m"));
});

test("check-speed tries 100000 values, 10 times 50 calls, unless told otherwise", async () => {
  expect(await readJson("check-speed")).toMatchObject(
    ["scalar", "dot", "javascript"].map((kernel) => ({ kernel, size: 100_000, repeat: 10, number: 50 })),
  );
  expect((await readJson(`check-speed --dims 10 --dims 20 ${QUICK}`)).map((row) => row.size)).toEqual([
    10, 10, 10, 20, 20, 20,
  ]);
});

test.each([
  ["dot --size 100000001", "100000000"],
  ["sum --size 0", "size"],
  ["branching --size 16777217", "16777216"],
  ["branching --threshold 1e39", "threshold"],
  ["check-speed --dims 10 --dims 1000000000000", "100000000"],
  ["dot --repeat 10001", "10000"],
])("%s is refused", async (line, cause) => {
  expect(await bench(line)).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringContaining(cause) });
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

// Without a handler the process dies of the signal, and has no exit code.
test("Ctrl-C stops a run that would take days, with exit code 130", async () => {
  // Progress is silent in a pipe, so a preloaded script says when the timing loop first reads the processor's clock.
  const announce = `const { cpuUsage } = process;
    process.cpuUsage = () => (process.stderr.write("timing\\n"), (process.cpuUsage = cpuUsage)());`;
  const script = join(folderWith({ "announce.cjs": announce }), "announce.cjs");
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(script)}` };
  const { child, ended } = start(["bench", "branching", "--size", "1000", "--number", "1000000000"], { env });
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ status: 130, signal: null, stdout: "" });
});
