import { Readable } from "node:stream";
import { describe, expect, it } from "vitest";
import type { RowEvent } from "../../../../src/framework/frontends/child/messages.js";
import { observeItems } from "../../../../src/framework/frontends/child/observe-items.js";
import { RowSender } from "../../../../src/framework/frontends/child/rows.js";
import { listFigures } from "../../../../src/framework/frontends/child/send-result.js";

function* count() {
  yield* [1, 2, 3];
}
async function* countLater() {
  yield* count();
}
class Shelf {
  readonly #items = [1, 2, 3];
  [Symbol.iterator]() {
    return this.#items.values();
  }
}

describe("observing items", () => {
  it.each<[string, () => Iterable<unknown> | AsyncIterable<unknown>]>([
    ["a generator", count],
    ["an async generator", countLater],
    ["a frozen generator", () => Object.freeze(count())],
    ["a collection", () => new Shelf()],
    ["a frozen collection", () => Object.freeze(new Shelf())],
    ["a stream", () => Readable.from(count())],
  ])("sees each item of %s once, as it is read", async (_, make) => {
    const [original, seen, read]: [ReturnType<typeof make>, unknown[], unknown[]] = [make(), [], []];
    const observation = observeItems(original, (item) => seen.push(item));
    expect([observation.progress, observation.sequence === original]).toEqual(["unread", !Object.isFrozen(original)]);
    for await (const item of observation.sequence) expect(read.push(item)).toBe(seen.length);
    for await (const item of observation.sequence) read.push(item);
    expect([seen, observation.progress]).toEqual([[1, 2, 3], "complete"]);
  });

  it("knows when the reader stopped early", () => {
    const items = count();
    const observation = observeItems(items, () => undefined);
    const [first] = items;
    expect([first, observation.progress]).toEqual([1, "partial"]);
  });

  it("goes on from a look at a collection's start, without seeing that twice", () => {
    const [shelf, seen]: [Shelf, unknown[]] = [new Shelf(), []];
    const observation = observeItems(shelf, (item) => seen.push(item));
    const [first] = shelf;
    expect([first, [...shelf], seen, observation.progress]).toEqual([1, [1, 2, 3], [1, 2, 3], "complete"]);
  });
});

it.each([true, false])("sends no event of much over 256 kB for a row of 3 MB (for a table: %s)", (isForTable) => {
  const events: RowEvent[] = [];
  const item = { text: "x".repeat(3e6) };
  new RowSender((event) => events.push(event), { set: "returned", isForTable }).push(item);
  expect(Math.max(...events.map((event) => JSON.stringify(event).length))).toBeLessThan(263_000);
  const json = events.map((event) =>
    "lines" in event ? event.lines : "format" in event && event.format === "json" ? event.text : "",
  );
  expect(json.join("").trimEnd() === JSON.stringify(item)).toBe(true);
});

it.each([
  [{ total: 3, names: ["a", "b", "c"], by: { day: [{ n: 1 }, { n: 2 }] } }, [{ n: 1 }, { n: 2 }]],
  [{ name: "a", size: { bytes: 5 } }, [{ name: "size.bytes", value: 5 }]],
  [{ name: "a" }, []],
  [7, []],
])("finds the figures of %j", (data, figures) => {
  expect(listFigures(data)).toEqual(figures);
});
