import { gamma, randn } from "mytool/datasets";
import { runCommand } from "mytool/testing";
import { expect, test } from "vitest";
import { mytool, ROOT, shell } from "../../support/cli.js";

const datasets = (line: string) => runCommand(["datasets", ...line.split(" ")], { root: ROOT });
const plot = async (line: string) => (await datasets(`${line} --seed 1 --plot`)).stdout.trimEnd().split("\n");
const isBin = (line: string) => /^ *\S+ to +\S+ +\d+/.test(line);

test("a seed and two dates give the same rows in any time zone, across a change of clocks", () => {
  const line = "duration-selling --date-begin 2024-03-01 --date-end 2024-04-10 --seed 1";
  const runIn = (TZ: string) => mytool(["datasets", ...line.split(" ")], { env: { TZ } });
  const { stdout } = runIn("UTC");
  expect(stdout).toMatch(/^commande\ttrue_duration\treception\n2024-03-01T[\d:.]+\t[\d.]+\t2024-03-0[\dT:.]+\n/);
  for (const TZ of ["Europe/Paris", "America/Los_Angeles", "Pacific/Kiritimati"]) {
    expect(runIn(TZ).stdout).toBe(stdout);
  }
});

test("a period with no order still has its header", async () => {
  const weekend = "duration-selling --date-begin 2024-01-06 --date-end 2024-01-08";
  expect((await datasets(weekend)).stdout).toBe("commande\ttrue_duration\treception\n");
  expect((await datasets(`${weekend} --week-pattern 0,0,0,0,0,9,9`)).stdout).toContain("2024-01-07T");
});

test("the commands print what the library draws", async () => {
  const matrix = [...randn([3, 2], { seed: 4 })] as number[][];
  expect((await datasets("randn 3 2 --seed 4")).stdout).toBe(matrix.map((row) => `${row.join("\t")}\n`).join(""));
  expect(JSON.parse((await datasets("randn 3 2 --seed 4 --json")).stdout)).toEqual(matrix);
  expect((await datasets("randn 3 2 --seed 4 --output-format csv")).stdout.trimEnd().split(/\r?\n/).slice(-3)).toEqual(
    matrix.map((row) => row.join(",")),
  );
  const lines = `${[...gamma(0.5, 2, 3, { seed: 4 })].join("\n")}\n`;
  expect((await datasets("gamma 0.5 2 3 --seed 4")).stdout).toBe(lines);
  expect((await datasets("gamma --shape 0.5 --scale 2 --size 3 --seed 4")).stdout).toBe(lines);
});

test("a huge size streams", () => {
  expect(shell("mytool datasets rand 1000000000000 | head -2").stdout).toMatch(/^(0\.\d+\n){2}$/);
});

test.each([
  ["randn 300 1000", 300_000],
  ["gamma 0.00001 1 300000", 300_000],
  ["gamma 1e12 1e100 50", 50],
  ["rand 1", 1],
  ["duration-selling --date-begin 2024-01-01 --date-end 2024-01-08 --sigma-per-day 0 --gamma-theta 100", 50],
])("the plot of %s counts every value, and fits the screen", async (line, total) => {
  const lines = await plot(line);
  expect(lines.filter(isBin).reduce((sum, bin) => sum + Number(/ to +\S+ +(\d+)/.exec(bin)?.[1]), 0)).toBe(total);
  expect(lines.length).toBeLessThanOrEqual(22);
  expect(Math.max(...lines.map((bin) => bin.length))).toBeLessThanOrEqual(80);
});

test("a plot's bins hold the values between their edges", async () => {
  const values = [...gamma(2, 1, 5000, { seed: 1 })];
  for (const bin of (await plot("gamma 2 1 5000")).slice(1)) {
    const [from, , to, count] = bin.trim().split(/ +/).map(Number);
    expect(values.filter((value) => value >= from! && value < to!)).toHaveLength(count!);
  }
});

test("a plot starts with its title, count and mean", async () => {
  const mean = [...gamma(2, 3, 5000, { seed: 1 })].reduce((sum, value) => sum + value) / 5000;
  const lines = await plot("gamma 2 3 5000");
  expect(lines[0]).toBe(`Gamma distribution, shape 2, scale 3: 5,000 values, mean ${Number(mean.toPrecision(4))}`);
  expect(lines.slice(1).every(isBin)).toBe(true);
});

test.each([
  ["gamma 2", "--size 10000"],
  ["gamma 2 1 0", "--size 10000"],
  ["randn", "a length"],
  ["duration-selling --date-begin 2024-01-06 --date-end 2024-01-07", "a longer period"],
])("the plot of %s says how to get more values", async (line, advice) => {
  expect((await plot(line)).at(-1)).toContain(advice);
});

test.each([
  ["gamma 0", "more than 0"],
  ["gamma 2 -2", "more than 0"],
  ["duration-selling --gamma-k 0", "more than 0"],
  ["rand 2 100000 100000", "past the limit"],
  ["duration-selling --hour-begin 20", "must be at least a minute after"],
])("%s is a usage error", async (line, message) => {
  expect(await datasets(line)).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test.each([0, -2])("a prompt refuses a shape of %d before it asks anything else", async (shape) => {
  // The run would reject if it went on to a question that has no answer.
  const { exitCode, stderr } = await runCommand(["datasets", "gamma", "--interactive"], {
    root: ROOT,
    answers: { shape },
  });
  expect({ exitCode, stderr }).toEqual({ exitCode: 2, stderr: expect.stringContaining("more than 0") });
});
