import fc from "fast-check";
import { expect, test } from "vitest";
import { parseWords } from "../../../../src/framework/spec/values/convert.js";
import { Mismatch } from "../../../../src/framework/spec/values/parse-scalar.js";
import { escapeControls } from "../../../../src/framework/util/escape.js";

const parseScalar = (kind: any, word: string) => parseWords({ kind }, [word], {});

test("a number, an integer, a bigint and a date read back as they print", () => {
  fc.assert(
    fc.property(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      (value) => parseScalar("number", String(value)) === value,
    ),
  );
  fc.assert(fc.property(fc.maxSafeInteger(), (value) => parseScalar("integer", String(value)) === value));
  fc.assert(fc.property(fc.bigInt(), (value) => parseScalar("bigint", String(value)) === value));
  const dates = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });
  fc.assert(fc.property(dates, (value) => void expect(parseScalar("date", value.toISOString())).toEqual(value)));
});

test("an integer is exact or refused", () => {
  const word = fc.stringMatching(/^-?\d{1,20}(\.0{0,20}\d?)?$/);
  fc.assert(
    fc.property(word, (text) => {
      const [whole, fraction = ""] = text.split(".");
      const isExact = !/[1-9]/.test(fraction) && Number.isSafeInteger(Number(whole));
      if (isExact) expect(BigInt(parseScalar("integer", text) as number)).toBe(BigInt(whole));
      else expect(() => parseScalar("integer", text)).toThrow(Mismatch);
    }),
  );
});

test("any word gives a value or a mismatch, never another error", () => {
  const kinds = fc.constantFrom("number", "integer", "bytes", "bigint", "boolean", "date", "regexp", "url" as const);
  const words = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.stringMatching(/^\d{4}-\d\d-\d\d(T\d\d:\d\d)?$/),
    fc.stringMatching(/^[-+.\de]{1,9}$/),
  );
  const outcome = (kind: Parameters<typeof parseScalar>[0], word: string) => {
    try {
      const value = parseScalar(kind, word);
      return value instanceof Date || typeof value === "number" ? Number.isFinite(Number(value)) : value !== undefined;
    } catch (error) {
      return error instanceof Mismatch;
    }
  };
  fc.assert(fc.property(kinds, words, outcome), { numRuns: 3000 });
});

test("escaped text holds no control character, and escaped JSON is the same JSON", () => {
  fc.assert(
    fc.property(
      fc.string({ unit: fc.integer({ min: 0, max: 0xa0 }).map((code) => String.fromCharCode(code)) }),
      (text) => {
        expect(escapeControls(text).replace(/\r?\n|\t/g, "")).not.toMatch(/\p{Cc}/u);
        expect(JSON.parse(escapeControls(JSON.stringify(text)))).toBe(text);
      },
    ),
  );
});
