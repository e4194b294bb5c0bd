// What a run writes for a person: messages, progress and styled results.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Output } from "../../../../src/framework/runtime/render/output.js";
import { createDisplay } from "../../../../src/framework/runtime/run/display.js";
import { formatProgress } from "../../../../src/framework/runtime/run/progress-line.js";
import { formatMessage } from "../../../../src/framework/runtime/run/terminal-reporter.js";
import { displayWidth } from "../../../../src/framework/util/text-width.js";

describe("a message", () => {
  const text = 'There is no such folder as that one. See "mytool sync --help".';
  const format = (level: "log" | "error", isTerminal: boolean) =>
    formatMessage(level, text, { isTerminal, width: 36 }, { NO_COLOR: "1" });

  test("that is an error wraps at spaces on a terminal, outside quotes", () => {
    expect(format("error", true)).toBe('Error: There is no such folder as\nthat one. See "mytool sync --help".');
    expect(formatMessage("error", text, { isTerminal: true, width: 58 }, {})).toMatch(/ See\n"mytool sync --help"\.$/);
  });

  test("is one line in a pipe, and so is a log", () => {
    expect([format("error", false), format("log", true)]).toEqual([`Error: ${text}`, text]);
  });
});

describe("the progress line", () => {
  test("has a bar, the rate and the time left where they fit", () => {
    expect(formatProgress({ label: "Copying", done: 5, total: 10, unit: "files" }, 2, 77)).toBe(
      "Copying  ██████████░░░░░░░░░░ 50%  5/10 files  2.0/s  3s left",
    );
    expect(formatProgress({ label: "Drawing", done: 7_012_352, total: 1e9, unit: "values" }, 2_547_421, 77)).toBe(
      "Drawing  ░░░░░░░░░░░░░░░░░░░░ 0%  7,012,352/1,000,000,000 values  6m 30s left",
    );
  });

  test("is never wider than the terminal", () => {
    const amount = fc.option(fc.nat(1e9), { nil: undefined });
    const progress = fc.record({
      label: fc.string({ unit: "grapheme-ascii", size: "medium" }),
      done: amount,
      total: amount,
    });
    fc.assert(
      fc.property(progress, amount, fc.integer({ min: 10, max: 120 }), (one, rate, width) => {
        expect(displayWidth(formatProgress({ ...one, unit: "values" }, rate, width))).toBeLessThanOrEqual(width);
      }),
    );
  });
});

describe("display.style", () => {
  async function print(present: (display: ReturnType<typeof createDisplay>) => string, isTerminal = true, env = {}) {
    let written = "";
    const stdout = { isTerminal, width: 80, write: async (data: unknown) => void (written += data) };
    const output = new Output(stdout);
    output.add(present(createDisplay({ stdout, env })));
    await output.flush();
    return written;
  }

  test("colours a terminal, and escapes in the data stay escaped", async () => {
    expect(await print(({ style }) => `${style("green", "ok \x1b[31m")} \x1b[1m\u2061\u2062`)).toBe(
      "\x1b[32mok \\x1b[31m\x1b[39m \\x1b[1m\u2061\u2062",
    );
  });

  test("nests, and takes several styles", async () => {
    expect(await print(({ style }) => style("red", `a${style(["blue", "bold"], "b")}c\n`))).toBe(
      "\x1b[31ma\x1b[1m\x1b[34mb\x1b[39m\x1b[31m\x1b[22mc\x1b[39m\n",
    );
  });

  test("takes no room in a table", async () => {
    expect(
      await print(({ style, table }) =>
        table([
          { n: style("red", "1"), s: "a" },
          { n: 100, s: "b" },
        ]),
      ),
    ).toBe("  n  s\n  \x1b[31m1\x1b[39m  a\n100  b");
  });

  test.each([
    [true, { NO_COLOR: "1" }, "ok"],
    [true, { TERM: "dumb" }, "ok"],
    [false, {}, "ok"],
    [false, { FORCE_COLOR: "1" }, "\x1b[1mok\x1b[22m"],
  ])("on a terminal: %s, with %j, gives %j", async (isTerminal, env, expected) => {
    expect(await print(({ style }) => style("bold", "ok"), isTerminal, env)).toBe(expected);
  });

  test("refuses a style that it lacks", async () => {
    await expect(print(({ style }) => style("pink" as never, "a"), false)).rejects.toThrow('no style "pink"');
  });
});
