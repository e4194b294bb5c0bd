import fc from "fast-check";
import { merge, sort, store } from "mytool/columns";
import { expect, it } from "vitest";
import { collect, fileOf, listen, readFile } from "./support.js";

const text = fc.string({ unit: fc.constantFrom(..."ab1.-\"',;|\t\r\n \0\\#é€🙂\ufeff"), maxLength: 6 });
const quote = (cell: string) => `"${cell.replaceAll('"', '""')}"`;

function* cut(bytes: Buffer, sizes: number[]) {
  for (let at = 0, index = 0; at < bytes.length; index++)
    yield bytes.subarray(at, (at += sizes[index % sizes.length]!));
}

it("reads back what was stored, wherever the chunks break", async () => {
  const tables = fc.uniqueArray(text.filter(Boolean), { minLength: 1, maxLength: 4 }).chain((names) =>
    fc.array(fc.record(Object.fromEntries(names.map((name) => [name, text])), { noNullPrototype: true }), {
      minLength: 1,
      maxLength: 8,
    }),
  );
  const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(tables, sizes, fc.boolean(), async (records, sizes, isUtf16) => {
      const json = Buffer.from(JSON.stringify(records));
      const stored = await collect(store("-", {}, listen(cut(json, sizes))));
      const bytes = isUtf16 ? Buffer.from(`\ufeff${stored}`, "utf16le") : stored;
      // Nothing tells a name such as "1" from a quoted value under it.
      const forceHeader = Object.keys(records[0]!).some((name) => /^[-1., ]+$/.test(name.trim())) || undefined;
      expect((await readFile("-", { types: { "*": "text" }, forceHeader }, listen(cut(bytes, sizes)))).rows).toEqual(
        records,
      );
    }),
    { numRuns: 500 },
  );
});

it("reads back typed values with no options", async () => {
  const record = fc.record(
    {
      integer: fc.oneof(fc.maxSafeInteger(), fc.bigInt({ min: 2n ** 53n, max: 2n ** 90n })),
      decimal: fc.option(
        fc.oneof(
          fc.double({ min: -1e15, max: 1e15, noNaN: true }),
          fc.integer().map((n) => n / 1000),
        ),
      ),
      date: fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true }),
      flag: fc.boolean(),
    },
    { noNullPrototype: true },
  );
  await fc.assert(
    fc.asyncProperty(fc.array(record, { minLength: 1 }), async (records) => {
      fc.pre(records.some(({ decimal }) => decimal !== null));
      expect((await readFile(fileOf(await collect(store(records))))).rows).toEqual(records);
    }),
  );
});

/** A number as it might be written, beside its exact value times 10^80. */
const number = fc
  .tuple(
    fc.oneof(fc.bigInt(-30n, 30n), fc.bigInt(-(10n ** 25n), 10n ** 25n)),
    fc.nat(3),
    fc.option(fc.integer({ min: -70, max: 70 }), { freq: 2 }),
  )
  .map(([digits, places, power]) => {
    const plain = String(digits < 0n ? -digits : digits).padStart(places + 1, "0");
    const cell = `${digits < 0n ? "-" : ""}${places === 0 ? plain : `${plain.slice(0, -places)}.${plain.slice(-places)}`}${power === null ? "" : `e${power}`}`;
    return { cell, value: digits * 10n ** BigInt(80 - places + (power ?? 0)) };
  });
const date = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });
const records = fc.array(
  fc.record({
    word: fc.tuple(fc.constantFrom("", "a long shared start "), text).map((parts) => parts.join("")),
    number: fc.option(number),
    date,
  }),
  { size: "large" },
);
const keys = fc
  .shuffledSubarray(["word", "number", "date"] as const, { minLength: 1 })
  .chain((names) =>
    fc.tuple(...names.map((name) => fc.record({ name: fc.constant(name), sign: fc.constantFrom(1, -1) }))),
  );
type Item = (typeof records extends fc.Arbitrary<infer List> ? List : never)[number] & { index?: number };
type Keys = typeof keys extends fc.Arbitrary<infer List> ? List : never;

function compare(keys: Keys, a: Item, b: Item): number {
  const valueOf = (item: Item, name: string) =>
    name === "word"
      ? Buffer.from(item.word).toString("hex") || null
      : name === "date"
        ? +item.date
        : (item.number?.value ?? null);
  for (const { name, sign } of keys) {
    const [x, y] = [valueOf(a, name), valueOf(b, name)];
    if (x !== y) return x === null ? 1 : y === null ? -1 : x < y ? -sign : sign;
  }
  return 0;
}
const write = (items: Item[]) =>
  `word,number,date,index\n${items.map((item) => `${quote(item.word)},${item.number?.cell ?? ""},${item.date.toISOString()},${item.index}\n`).join("")}`;
const optionsFor = (keys: Keys) => ({
  key: keys.map(({ name, sign }) => `${name}:${sign < 0 ? "desc" : "asc"}`),
  types: { word: "text", number: "decimal" } as const,
});

it("sorts stably, and the same when it spills", async () => {
  await fc.assert(
    fc.asyncProperty(records, keys, fc.integer({ min: 1, max: 20_000 }), async (unnumbered, keys, maxMemory) => {
      const items = unnumbered.map((item, index) => ({ ...item, index }));
      const file = fileOf(write(items));
      const expected = write(items.toSorted((a, b) => compare(keys, a, b)));
      expect(String(await collect(sort(file, optionsFor(keys), listen())))).toBe(expected);
      expect(String(await collect(sort(file, { ...optionsFor(keys), maxMemory }, listen())))).toBe(expected);
    }),
    { numRuns: 40 },
  );
});

it("merges sorted parts into the sorted whole", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(records, { minLength: 1, maxLength: 3 }), keys, async (unnumbered, keys) => {
      const parts = unnumbered.map((part, index) =>
        part.map((item) => ({ ...item, index })).sort((a, b) => compare(keys, a, b)),
      );
      const merged = await collect(
        merge(
          parts.map((part) => fileOf(write(part))),
          optionsFor(keys),
          listen(),
        ),
      );
      expect(String(merged)).toBe(write(parts.flat().sort((a, b) => compare(keys, a, b))));
    }),
    { numRuns: 15 },
  );
});
