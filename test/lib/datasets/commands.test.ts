import { gamma, randn } from "mytool/datasets";
import { expect, test } from "vitest";
import { mytool, shell } from "../../support/cli.js";

const datasets = (line: string, env = {}) => mytool(["datasets", ...line.split(" ")], { env });

test("a seed and two dates give the same rows in any time zone, across a change of clocks", () => {
  const line = "duration-selling --date-begin 2024-03-01 --date-end 2024-04-10 --seed 1";
  const { stdout } = datasets(line, { TZ: "UTC" });
  expect(stdout).toMatch(/^commande\ttrue_duration\treception\n2024-03-01T[\d:.]+\t[\d.]+\t2024-03-0[\dT:.]+\n/);
  for (const TZ of ["Europe/Paris", "America/Los_Angeles", "Pacific/Kiritimati"]) {
    expect(datasets(line, { TZ }).stdout).toBe(stdout);
  }
});

test("a period with no order still has its header", () => {
  const weekend = "duration-selling --date-begin 2024-01-06 --date-end 2024-01-08";
  expect(datasets(weekend).stdout).toBe("commande\ttrue_duration\treception\n");
  expect(datasets(`${weekend} --week-pattern 0,0,0,0,0,9,9`).stdout).toContain("2024-01-07T");
});

test("the commands print what the library draws", () => {
  const matrix = [...randn([3, 2], { seed: 4 })] as number[][];
  expect(datasets("randn 3 2 --seed 4").stdout).toBe(matrix.map((row) => `${row.join("\t")}\n`).join(""));
  expect(JSON.parse(datasets("randn 3 2 --seed 4 --json").stdout)).toEqual(matrix);
  expect(datasets("randn 3 2 --seed 4 --output-format csv").stdout.trimEnd().split(/\r?\n/).slice(-3)).toEqual(
    matrix.map((row) => row.join(",")),
  );
  const lines = `${[...gamma(0.5, 2, 3, { seed: 4 })].join("\n")}\n`;
  expect(datasets("gamma 0.5 2 3 --seed 4").stdout).toBe(lines);
  expect(datasets("gamma --shape 0.5 --scale 2 --size 3 --seed 4").stdout).toBe(lines);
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
])("the plot of %s counts every value, and fits the screen", (line, total) => {
  const lines = datasets(`${line} --seed 1 --plot`).stdout.trimEnd().split("\n");
  expect(lines.reduce((sum, bin) => sum + Number(/ to +\S+ +(\d+)/.exec(bin)?.[1]), 0)).toBe(total);
  expect(lines.length).toBeLessThanOrEqual(42);
  expect(Math.max(...lines.map((bin) => bin.length))).toBeLessThanOrEqual(80);
});

test("a plot's bins hold the values between their edges", () => {
  const values = [...gamma(2, 1, 5000, { seed: 1 })];
  for (const bin of datasets("gamma 2 1 5000 --seed 1 --plot").stdout.trimEnd().split("\n")) {
    const [from, , to, count] = bin.trim().split(/ +/).map(Number);
    expect(values.filter((value) => value >= from! && value < to!)).toHaveLength(count!);
  }
});

test.each([
  ["gamma 0", "shape must be above 0"],
  ["rand 2 100000 100000", "past the limit"],
  ["duration-selling --hour-begin 20", "must be at least a minute after"],
])("%s is a usage error", (line, message) => {
  expect(datasets(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
