import fc from "fast-check";
import type { Context, Display, Progress } from "mytool";
import { expect, test } from "vitest";
import { wrapText } from "../../../src/lib/common/terminal-text.js";
import { describePlot, plotHistogram } from "../../../src/lib/datasets/histogram.js";

const plot = (values: number[], context?: Context) =>
  plotHistogram(
    describePlot(values, { title: "Values", total: values.length, howToGetMore: "ask", context }),
    (data) => data,
    { width: 80 } as Display,
  );

test("a long plot reports its progress", async () => {
  const reports: Progress[] = [];
  await plot(Array(150_000).fill(1), { progress: (progress) => void reports.push(progress) } as Context);
  expect(reports.map(({ done, total }) => `${done}/${total}`)).toEqual([
    "65536/150000",
    "131072/150000",
    "150000/150000",
  ]);
});

test("a late outlier widens the bins, and the plot still fits the screen", async () => {
  const lines = await plot([...Array.from({ length: 70_000 }, (_, index) => index % 10), 5000]);
  expect(lines.length).toBeLessThanOrEqual(22);
  expect([lines[1], lines.at(-1)]).toEqual([expect.stringMatching(/ 70000 /), expect.stringMatching(/ 1 /)]);
});

test("wrapped text keeps every word, within the width", () => {
  const word = fc.stringMatching(/^[a-z~?.]{1,12}$/);
  fc.assert(
    fc.property(fc.array(word), fc.integer({ min: 12, max: 40 }), (words, width) => {
      const lines = wrapText(words.join(" "), width);
      return lines.join(" ") === words.join(" ") && lines.every((line) => line.length <= width);
    }),
  );
});
