/** A command line after `mytool run PACKAGE`, and the call that must give the same result. */
export type Sample = readonly [words: readonly string[], exportName: string, ...args: unknown[]];

/** The packages that are measured. They are dev dependencies. */
export const SAMPLES: Readonly<Record<string, readonly Sample[]>> = {
  semver: [
    [["satisfies", "1.2.3", "^1"], "satisfies", "1.2.3", "^1"],
    [["inc", "1.2.3", "prerelease", "--identifier", "beta"], "inc", "1.2.3", "prerelease", "beta"],
    [["max-satisfying", "1.0.0", "1.4.0", "2.0.0", "^1"], "maxSatisfying", ["1.0.0", "1.4.0", "2.0.0"], "^1"],
  ],
  "date-fns": [
    [["add-days", "2024-01-01T12:00Z", "5"], "addDays", new Date("2024-01-01T12:00Z"), 5],
    [["format", "2024-03-09T12:00Z", "EEEE do MMMM"], "format", new Date("2024-03-09T12:00Z"), "EEEE do MMMM"],
    [["format-duration", "--days", "2", "--hours", "3"], "formatDuration", { days: 2, hours: 3 }],
  ],
  "pretty-bytes": [
    [["1337"], "default", 1337],
    [["1337", "--binary"], "default", 1337, { binary: true }],
  ],
  lodash: [
    [["chunk", "[1,2,3,4,5]", "--size", "2"], "chunk", [1, 2, 3, 4, 5], 2],
    [["camel-case", "Foo bar"], "camelCase", "Foo bar"],
    [["range", "1", "10", "3"], "range", 1, 10, 3],
    [["get", '{"a":{"b":2}}', "a.b"], "get", { a: { b: 2 } }, "a.b"],
    [["uniq", "1", "a", "1"], "uniq", [1, "a", 1]],
  ],
  validator: [
    [["is-email", "ada@example.com"], "isEmail", "ada@example.com"],
    [["is-int", "7", "--max", "5"], "isInt", "7", { max: 5 }],
  ],
  "change-case": [
    [["snake-case", "parseURL list"], "snakeCase", "parseURL list"],
    [["kebab-case", "a b", "--delimiter", "+"], "kebabCase", "a b", { delimiter: "+" }],
  ],
  uuid: [
    [["v5", "hello", "6ba7b811-9dad-11d1-80b4-00c04fd430c8"], "v5", "hello", "6ba7b811-9dad-11d1-80b4-00c04fd430c8"],
    [["validate", "nope"], "validate", "nope"],
  ],
  "simple-statistics": [
    [["median", "3", "1", "4", "1", "5"], "median", [3, 1, 4, 1, 5]],
    [
      ["linear-regression", "[0,0]", "[1,2]", "[2,4]"],
      "linearRegression",
      [
        [0, 0],
        [1, 2],
        [2, 4],
      ],
    ],
  ],
  ufo: [
    [["join-url", "https://example.com/", "/a", "b"], "joinURL", "https://example.com/", "/a", "b"],
    [["parse-query", "a=1&b=2"], "parseQuery", "a=1&b=2"],
  ],
  ms: [
    [["2 days"], "default", "2 days"],
    [["60000", "--long"], "default", 60000, { long: true }],
  ],
};
