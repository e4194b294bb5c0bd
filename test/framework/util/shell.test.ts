import { expect, test } from "vitest";
import { formatShellCommand } from "../../../src/framework/util/shell.js";

const WINDOWS = { platform: "win32", env: {} } as const;

test.each([
  ["C:\\data\\a.csv", "C:\\data\\a.csv"],
  ["--db.host=x", "--db.host=x"],
  ["42", "42"],
  ["my file", "'my file'"],
  ["it's $x", "'it''s $x'"],
  ["\u2018", "'\u2018\u2018'"],
  ["a,b", "'a,b'"],
  ["@args", "'@args'"],
  ["--", "'--'"],
  ["-a.b", "'-a.b'"],
  ["1kb", "'1kb'"],
  ["007", "'007'"],
  ["", "''"],
  ['\x1b"$', '"$([char]27)`"`$"'],
])("for PowerShell, %j is %s", (word, quoted) => {
  expect(formatShellCommand(["app", word], WINDOWS)).toBe(`app ${quoted}`);
});

test("PowerShell calls a program whose name is quoted by its call operator", () => {
  expect(formatShellCommand(["my app", "a"], WINDOWS)).toBe("& 'my app' a");
});

test.each([
  { platform: "linux", env: {} },
  { platform: "win32", env: { MSYSTEM: "MINGW64" } },
] as const)("%j has POSIX quoting", (process) => {
  expect(formatShellCommand(["app", "it's"], process)).toBe("app 'it'\\''s'");
});
