import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, ROOT } from "../../../support/cli.js";
import { useFile } from "../../../support/in-process.js";

const folder = folderWith({
  "program.ts": `import { type } from "arktype";
    import * as v from "valibot";
    import { z } from "zod";
    const Zod = z.object({ port: z.int().max(65535).default(80).describe("Where to listen."), mail: z.email(), tags: z.string().transform((text) => text.split("+")).optional() });
    const Valibot = v.object({ port: v.optional(v.pipe(v.number(), v.integer(), v.maxValue(65535)), 80), mail: v.pipe(v.string(), v.email()), tags: v.optional(v.pipe(v.string(), v.transform((text) => text.split("+")))) });
    const Ark = type({ port: "number.integer <= 65535 = 80", mail: "string.email", "tags?": type("string").pipe((text) => text.split("+")) });
    const Range = z.object({ from: z.number(), to: z.number() }).refine(({ from, to }) => from <= to, "from must not be above to");
    const Port = z.number().min(1).default(80);
    /** Serves. @command */
    export function zod(options: z.infer<typeof Zod>) { return options; }
    /** Serves. @command */
    export function valibot(options: v.InferOutput<typeof Valibot>) { return options; }
    /** Serves. @command */
    export function arktype(options: typeof Ark.infer) { return options; }
    /** Counts. @command */
    export function range(options: z.infer<typeof Range>) { return options; }
    /** Listens. @command */
    export function listen(port: z.infer<typeof Port>) { return port; }
    /** Reads. @command */
    export async function* rows(rows: AsyncIterable<z.infer<typeof Zod>>) { yield* rows; }`,
});
symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
const run = useFile(join(folder, "program.ts"));

describe.each(["zod", "valibot", "arktype"])("%s", (name) => {
  test("applies its defaults and transforms", async () => {
    expect(await run.json(`${name} --mail a@b.org --tags x+y`)).toEqual({
      port: 80,
      mail: "a@b.org",
      tags: ["x", "y"],
    });
  });

  test.each([
    ["--mail nope", 'Invalid value "nope" for --mail'],
    ["--mail a@b.org --port 99999", 'Invalid value "99999" for --port'],
    ["--mail a@b.org --port 1.5", 'Invalid value "1.5" for --port'],
    ["", "--mail"],
  ])("refuses %j by the flag's name", async (line, message) =>
    expect(await run.refusal(`${name} ${line}`)).toContain(message),
  );
});

test("help has what the schema states", async () =>
  expect((await run("zod --help")).stdout).toMatch(/Where to listen\.[^]*65535[^]*80/));

test("a rule across values names them all", async () => {
  expect(await run.refusal("range --from 2 --to 1")).toContain(
    "Invalid values for --from, --to: from must not be above to.",
  );
});

test("a schema for one value supplies its default", async () => {
  expect([await run.json("listen"), await run.json("listen 8")]).toEqual([80, 8]);
  expect(await run.refusal("listen 0")).toContain('"0" for <port>');
});

test("each row of a stream goes through its schema", async () => {
  expect(await run.json("rows", { stdin: "mail,port\na@b.org,\nc@d.org,8\n" })).toEqual([
    { mail: "a@b.org", port: 80 },
    { mail: "c@d.org", port: 8 },
  ]);
  expect((await run("rows", { stdin: '{"mail":"a@b.org"}\n{"mail":"nope"}' })).stderr).toContain(
    'standard input, line 2, field "mail"',
  );
});
