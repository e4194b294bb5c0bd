import Ajv from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseDatum, parseWords, toWords } from "../../../src/framework/spec/values/convert.js";
import { valueSchemaOf } from "../../../src/framework/spec/values/kinds.js";
import { parseJson } from "../../../src/framework/spec/values/parse-scalar.js";
import { findLowestVersion } from "../../../src/framework/spec/version.js";
import { listOf, makeSpec, unionOf } from "../../support/specs.js";

const parse = (type: any, word: string, rules = {}) =>
  parseWords(typeof type === "string" ? { kind: type } : type, [word], rules);

test.each([
  ["250ms", 250],
  ["90s", 90_000],
  ["1h30m", 5_400_000],
  ["1.1s", 1100],
  ["1w 2d", 777_600_000],
  ["0", 0],
])("the duration %s", (word, value) => expect(parse("duration", word)).toBe(value));

test.each(["30", "1h30", "30m1h", "1s1s", "-5s", "1M", "", "5 minutes"])("%j is no duration", (word) =>
  expect(() => parse("duration", word)).toThrow("with its units"),
);

test("a duration reads back as it is written, and a number in a config file is milliseconds", () => {
  const type = { kind: "duration" } as const;
  fc.assert(fc.property(fc.nat(2 ** 40), (value) => parseWords(type, toWords(type, value), {}) === value));
  expect([toWords(type, 5_400_000), parseDatum(type, 1500, {})]).toEqual([["1h30m"], 1500]);
});

test.each(["01234", "+3361", "1.10", "1.0", "-007", "0.1234567890123456789", "12345678901234567890"])(
  "%s stays text where text is allowed",
  (word) => expect(parse(unionOf("number", "string"), word)).toBe(word),
);

test.each(["5", "2.5", "1e3", "0", "-0.5", "100"])("%s is a number where text is allowed too", (word) =>
  expect(parse(unionOf("number", "string"), word)).toBe(Number(word)),
);

test("where no text is allowed, a leading zero is harmless", () =>
  expect(parse(unionOf("number", "null"), "007")).toBe(7));

test("a value of no stated type is JSON, or else text", () => {
  expect(['{"a":[1]}', "5", "true", "007", "1.10", "word"].map((word) => parse("json", word))).toEqual([
    { a: [1] },
    5,
    true,
    "007",
    "1.10",
    "word",
  ]);
  expect(toWords({ kind: "json" }, "5")).toEqual(['"5"']);
});

test.each([
  ["number", "0", { exclusiveMinimum: 0 }, "more than 0"],
  ["integer", "5", { exclusiveMaximum: 5 }, "less than 5"],
  ["duration", "2m", { maximum: 90_000 }, "at most 1m30s"],
  ["bytes", "1", { minimum: 1024 }, "at least 1KiB"],
  ["string", "😀", { minLength: 2 }, "at least 2 characters"],
  ["secret", "abc", { maxLength: 2 }, "at most 2 characters"],
  [listOf("string"), "b1", { pattern: "^\\p{L}+$" }, "text that matches"],
  ["string", "a", { pattern: "^a\\-b$" }, "text that matches"],
  ["count", "-1", {}, "0 or more"],
])("%j refuses %s under %j", (type, word, rules, message) => expect(() => parse(type, word, rules)).toThrow(message));

test("a JSON Schema agrees with the parser on constraints", () => {
  const bound = fc.integer({ min: 0, max: 4 });
  const constraints = fc.record(
    {
      minimum: bound,
      maximum: bound,
      exclusiveMinimum: bound,
      exclusiveMaximum: bound,
      minLength: bound,
      maxLength: bound,
      pattern: fc.constantFrom("^a", "b$"),
    },
    { requiredKeys: [] },
  );
  const ajv = new Ajv({ strict: false });
  const type: any = unionOf("number", "string");
  fc.assert(
    fc.property(constraints, fc.array(fc.oneof(bound, fc.stringMatching(/^[ab😀]{1,5}$/u))), (rules, data) => {
      const isValid = ajv.compile(valueSchemaOf(type, rules));
      for (const datum of data) {
        if (isValid(datum)) expect(parseDatum(type, datum, rules)).toBe(datum);
        else expect(() => parseDatum(type, datum, rules)).toThrow();
      }
    }),
    { numRuns: 50 },
  );
});

test("a spec needs version 2 only for what version 1 would run wrongly", () => {
  expect(
    findLowestVersion(
      makeSpec({ a: { type: "string", group: "G", placeholder: "A" } }, { keywords: ["k"], readOnly: true }),
    ),
  ).toBe(1);
  for (const input of [
    "duration",
    { type: listOf("count") },
    { type: "string", pattern: "a" },
    { type: "file", exists: true },
    { type: "boolean", short: "h" },
  ])
    expect(findLowestVersion(makeSpec({ a: input }))).toBe(2);
  expect(findLowestVersion(makeSpec({}, { style: "gnu" }))).toBe(2);
});

test("JSON keeps each integer that a number would round, and all else is as JSON.parse gives it", () => {
  const id = fc
    .bigInt(2n ** 53n, 2n ** 64n)
    .filter((one) => String(Number(one)) !== `${one}` && BigInt(Number(one)) !== one);
  fc.assert(
    fc.property(fc.json(), id, fc.string(), (json, one, text) => {
      const label = `${text}\\" ${one}`;
      const parsed = parseJson(`{"a":${json},"ids":[${one}, -${one}, 0.${one}],"b":${JSON.stringify(label)}}`, BigInt);
      expect(parsed).toEqual({ a: JSON.parse(json), ids: [one, -one, Number(`0.${one}`)], b: label });
    }),
  );
});
