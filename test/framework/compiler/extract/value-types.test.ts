// Unions of objects, counts, template literal types and streams.
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { parseWords } from "../../../../src/framework/spec/values/convert.js";
import { extractFiles, projectWith, useProgram } from "./support.js";

const FILES = {
  "a.ts": `
    import { command, type Count } from "mytool";
    type Target =
      | { kind: "s3"; /** The bucket. @short f */ bucket: string; size?: number; tls?: { cert: string } }
      | { kind: "disk" | "tape"; folder: string; size?: string; json?: boolean; force?: boolean; done?: () => void };

    /** @param target - Where to. @command */
    export function save(target: Target, name: string, force = false) { return { target, name, force }; }
    /** @command */
    export function login(auth?: { token: string; user?: never } | { user: string; password: string } | null, all = false) { return { auth }; }
    /** @command */
    export function copy(from: Target, to: Target) { return { from, to }; }
    /** @command */
    export function nested(options: { result: { ok: true; value: number } | { ok: false; error: string } | null }) { return options; }
    /** @command */
    export function shape(of: { type: "a"; x: number } | { type: "b"; x: string } | { type?: undefined; y: number }) { return of; }
    /** @command */
    export function odd(thing: { "@id": string } | { /** @minimum 1 */ name: string }) { return thing; }
    /** @command */
    export function checked(thing: { a: number } | { b: number }) { return thing; }
    command({ parameters: { thing: { validate: () => "never." } } })(checked);
    /** @command */
    export function limit(to: { /** @maximum 5 */ n: number; a?: true } | { /** @maximum 5 */ n: number; b: string }, all = false) { return to; }
    command({ parameters: { b: { short: "x" }, all: { conflicts: ["to"] } } })(limit);

    /** @command */
    export function loud(level: Count, { depth }: { depth?: Count } = {}, start: Count = 2) { return [level, depth, start]; }
    /** @command */
    export function size(width: "auto" | \`\${number}%\`, id?: \`v\${bigint}.(\${string})\`, code?: Uppercase<string>, span?: \`\${number}\${"a"|"b"|"c"|"d"|"e"|"f"|".g"}\`) { return width; }
    /** @command */
    export async function total(rows: AsyncIterable<{ n: number }>, factor: number) { let sum = 0; for await (const { n } of rows) sum += n; return sum * factor; }
    /** @command */
    export function bytes(data?: AsyncIterable<Uint8Array>, words: Iterable<string> | AsyncIterable<string> = []) {}`,
};

const { json, run } = useProgram(join(projectWith(FILES), "a.ts"));
let read: Awaited<ReturnType<typeof extractFiles>>;
beforeAll(async () => void (read = await extractFiles(FILES)));

test.each([
  [
    "save x --kind s3 --bucket b --size 1 --tls.cert c",
    { target: { kind: "s3", bucket: "b", size: 1, tls: { cert: "c" } }, name: "x", force: false },
  ],
  [
    "save x --kind tape --folder d --size 1 --target.json --target.force -f",
    { target: { kind: "tape", folder: "d", size: "1", json: true, force: true }, name: "x", force: true },
  ],
  ['save {"kind":"s3","bucket":"b"} x', { target: { kind: "s3", bucket: "b" }, name: "x", force: false }],
  ["login", {}],
  ["login --user u --password p", { auth: { user: "u", password: "p" } }],
  ['login -a {"token":"t"}', { auth: { token: "t" } }],
  [
    "copy --from.kind s3 --from.bucket b --to.kind disk --to.folder d",
    { from: { kind: "s3", bucket: "b" }, to: { kind: "disk", folder: "d" } },
  ],
  ["nested --result.ok --result.value 1", { result: { ok: true, value: 1 } }],
  ["shape --type b --x q", { type: "b", x: "q" }],
  ["shape --y 1", { y: 1 }],
  ["nested", { result: null }],
  ['odd {"@id":"a"}', { "@id": "a" }],
  ["limit --n 5 -x y", { n: 5, b: "y" }],
  ["loud", [0, 0, 2]],
  ["loud -lll -d -s", [3, 1, 1]],
  ["size 12.5% --id v1.(a) --code A1 --span 1.g", "12.5%"],
])("%s", async (line, expected) => expect(await json(line)).toEqual(expected));

test.each([
  ["save x --kind s3 --folder d", "--kind s3 and --folder"],
  ["save x --kind s3 --bucket b --size big", "expected a number"],
  ["login --token t --user u", "--token and --user"],
  ['checked {"a":1}', "never."],
  ["checked --a 1", "Unknown flag --a"],
  ["limit --n 6", "at most 5"],
  ["limit --n 1 --all", "cannot be given together"],
  ["size atuo", 'Did you mean "auto"?'],
  ["size auto --id v1x(a)", "expected v${bigint}.(${string})"],
  ["size auto --code a", "expected Uppercase<string>"],
  ["size auto --span 1xg", "expected ${number}a"],
])("%s is refused", async (line, message) =>
  expect(await run(line)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) }),
);

test("a union keeps its JSON input, and its flags take no letter from another", () => {
  expect(read.errors).toEqual([]);
  expect(read.command("save").positionals).toEqual(["target", "name"]);
  expect(read.inputs("save")).toMatchObject({
    target: { hidden: true, required: false },
    kind: { description: "Where to." },
    force: { short: "f" },
  });
  expect(read.command("save").inputs.filter(({ short }) => short)).toHaveLength(1);
  expect(read.warnings).toContainEqual(expect.stringContaining("--bucket and --force both declare -f"));
});

test("a template takes every number as JavaScript writes it", () =>
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(parseWords(read.inputs("size").width!.type, [`${value}%`], {})).toBe(`${value}%`);
    }),
  ));

test("an AsyncIterable is a positional stream, which a pipe can give", async () => {
  expect(await json("total 2", { stdin: '{"n":1}\n{"n":2}\n' })).toBe(6);
  expect(read.command("total")).toMatchObject({
    positionals: ["rows", "factor"],
    call: { arguments: [{ required: true }, {}] },
  });
  expect(read.command("bytes").inputs.map(({ type }) => type)).toEqual([
    { kind: "stream" },
    expect.objectContaining({ kind: "list" }),
  ]);
});
