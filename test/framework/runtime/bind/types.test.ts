// The rule for every type, as docs/types.md states it.
import { describe, expect, test } from "vitest";
import { useFile } from "../../../support/in-process.js";
import { fixturePath } from "../../support.js";

const run = useFile(fixturePath("types.ts"));
const words = (line: string) => line.split(" ").filter(Boolean);

describe("accepts", () => {
  test.each([
    ["--string 007 --number -1.5e3 --integer 1e3", "string: '007', number: -1500, integer: 1000"],
    ["--bigint 12345678901234567890", "bigint: 12345678901234567890n"],
    ["--boolean", "boolean: true"],
    ["--no-boolean", "boolean: false"],
    ["--boolean=Off", "boolean: false"],
    ["--bytes 256MB", "bytes: 256000000"],
    ["--bytes 1.5kib", "bytes: 1536"],
    ["--file - --folder a/b --secret s", "file: '-', folder: 'a/b', secret: 's'"],
    ["--date 2024-02-29", "date: 2024-02-29T00:00:00.000Z"],
    ["--date 2024-05-25T14:30", "date: 2024-05-25T14:30:00.000Z"],
    ["--date 2024-05-25T14:30:00+02:00", "date: 2024-05-25T12:30:00.000Z"],
    ["--regexp /src/", "regexp: /\\/src\\//"],
    ["--regexp (?i)a+", "regexp: /a+/i"],
    ["--mode fast --size large --bits 16", "mode: 'fast', size: 'large', bits: 16"],
    ["--level very-high --fruit pear", "level: 10, fruit: 'pear'"],
    ["--level Low --fruit Apple", "level: 0, fruit: 'apple'"],
    ["--list a,b --list [c]", "list: [ 'a,b', '[c]' ]"],
    ["--numbers 1 --no-numbers", "numbers: []"],
    ["--set fast --set fast", "set: Set(1) { 'fast' }"],
    ["--pair a,b 2", "pair: [ 'a,b', 2 ]"],
    ["--pair a,2", "pair: [ 'a', 2 ]"],
    ["--point -1 -2 --boolean", "boolean: true, point: [ -1, -2 ]"],
    ["--point -1,2,3", "point: [ -1, 2, 3 ]"],
    ["--record a=1 --record b=2", "record: { a: 1, b: 2 }"],
    ["--map 1=yes", "map: Map(1) { 1 => true }"],
    ["--groups a=x=y --groups a=z", "groups: { a: [ 'x=y', 'z' ] }"],
    ["--loose a=007", "loose: { a: '007' }"],
    ['--rows {"id":1}', "rows: [ { id: 1 } ]"],
    ["--nullable null", "nullable: null"],
    ["--string-last 5", "stringLast: 5"],
    ["--string_last 5x", "stringLast: '5x'"],
    ["--date-first 2024", "dateFirst: 2024"],
    ["--size-first 5 --bigint-first 5", "sizeFirst: 5, bigintFirst: 5n"],
    ["--colour-mode", "colourMode: true"],
    ["--colour-mode auto", "colourMode: 'auto'"],
    ["--one-or-many a", "oneOrMany: [ 'a' ]"],
    ["--filter a", "filter: /a/"],
    ["--db.host h --db.port 1", "db: { host: 'h', port: 1 }"],
    ["--part.host h", "part: { host: 'h' }"],
    ["--colour #00ff00 --palette #0000ff", "colour: Colour { hex: '#00ff00' }, palette: [ Colour { hex: '#0000ff' } ]"],
    ["--stars 1 --stars 5 --even 2", "stars: [ 1, 5 ], even: 2"],
  ])("%s", async (line, expected) => {
    const result = await run(["show", "every", ...words(line)], { env: { TZ: "Asia/Tokyo" } });
    expect(result).toEqual({ status: 0, stdout: `{ ${expected} }\n`, stderr: "" });
  });

  test("a URL", async () =>
    expect((await run(words("show every --url https://example.com/a"))).stdout).toContain(
      "href: 'https://example.com/a'",
    ));

  test.each([
    ["inferred", "[ 3, 'x', false, [ 1.5 ], 0, 'pear' ]"],
    ["inferred -c 4 -n 5 -l -r 2 --level very-high -f apple", "[ 4, '5', true, [ 2 ], 10, 'apple' ]"],
    ["inferred -lc4", "[ 4, 'x', true, [ 1.5 ], 0, 'pear' ]"],
    ["outer --db.port 1", "{ retries: 2, db: { host: 'local', port: 1 } }"],
    ["outer --retries 9", "{ retries: 9, db: { host: 'local', port: 5432 } }"],
    ["copy --from.host a --to.host b", "[ { host: 'a' }, { host: 'b' } ]"],
    ["move a b c --size 2 3", "[ [ 'a', 'b' ], 'c', [ 2, 3 ] ]"],
    ["move --target c a b", "[ [ 'a', 'b' ], 'c', [ 1, 1 ] ]"],
    ["reordered 1 2", "[ '2', '1', 'C' ]"],
    ["swap 1", "[ '1', 'B', 'C' ]"],
    ["generic fast 1 2", "[ 'fast', [ 1, 2 ] ]"],
  ])("%s", async (line, expected) => expect((await run(["show", ...words(line)])).stdout).toBe(`${expected}\n`));
});

describe("refuses", () => {
  test.each([
    ["--number 0x10", '"0x10" for --number: expected a number.'],
    ["--number 1,5", "expected a number."],
    ["--number NaN", "expected a number."],
    ["--number 1e999", "fits in 64-bit"],
    ["--number 9007199254740993", "fits in 64-bit"],
    ["--integer 1.0000000000000000001", "expected an integer."],
    ["--integer 9007199254740992", "expected an integer within"],
    ["--bigint 1.5", "expected an integer."],
    ["--bytes 1.5", "expected a size"],
    ["--bytes 5XB", "expected a size"],
    ["--file=", "expected the path of a file."],
    ["--date 2023-02-29", "a day and time that exist"],
    ["--date 04/05/2024", "expected a date such as"],
    ["--regexp (", "expected a regular expression (unterminated group)"],
    ["--url example.com", "expected a URL"],
    ["--url localhost:3000", "expected a URL"],
    ["--mode fsat", 'expected one of fast, careful. Did you mean "fast"?'],
    ["--numbers 1 --numbers x", '"x" for --numbers'],
    ["--numbers 1 2", "repeat the flag"],
    ["--pair a", "expected 2 values (string,number)"],
    ["--point 1,2,3,4", "expected 2 to 3 values"],
    ["--record a", "expected key=value."],
    ['--rows {"idd":1}', 'it has no key "idd". Did you mean "id"?'],
    ["--nullable x", "expected a number."],
    ["--date-first x", "expected date or number."],
    ["--callback x", "Unknown flag --callback."],
    ["--db.host h", "Missing required value: --db.port."],
    ["--colour red", "expected a colour such as #ff0000."],
    ["--stars 6", '"6" for --stars: expected at most 5.'],
    ["--stars 0", "expected at least 1."],
    ["--even 3", '"3" for --even: it must be even.'],
    ["--string", "--string needs a value"],
    ["--string --boolean", "write --string=VALUE"],
    ["-string x", "Unknown flag -string. Did you mean --string?"],
  ])("%s", async (line, message) => {
    const result = await run(["show", "every", ...words(line)]);
    expect(result).toMatchObject({ status: 2, stdout: "" });
    expect(result.stderr).toContain(message);
  });
});
