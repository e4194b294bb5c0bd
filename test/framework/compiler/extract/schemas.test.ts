import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import type { CommandSpec } from "../../../../src/framework/spec/types.js";
import { projectWith, useProgram } from "./support.js";

const FILES = {
  "schemas.ts": `
    import { z } from "zod";
    export const Port = z.number().int().min(1).max(65535).default(80).describe("The port.");
    const Server = z.object({
      port: Port,
      email: z.email().meta({ description: "Who to tell." }),
      /** Its name. */
      name: z.string().min(2).regex(/^a/).optional(),
      tags: z.string().transform((text) => text.split(",")).default([]),
      ids: z.array(z.coerce.number()).min(1).optional(),
      since: z.coerce.date().optional(),
    });
    export type Server = z.infer<typeof Server>;`,
  "a.ts": `
    import { type } from "arktype";
    import type { Context } from "mytool";
    import * as v from "valibot";
    import { z } from "zod";
    import * as mini from "zod/mini";
    import { z as z3 } from "zod/v3";
    import type { Port, Server } from "./schemas.js";
    import type { Kept, Lent, WordSchema } from "./library.js";
    type Word = z.infer<typeof WordSchema>;

    /** @command */
    export function serve(options: Readonly<Server>) { return options; }
    const Old = z3.object({ port: z3.coerce.number().positive().max(9).default(8).describe("The port.") });
    interface OldOptions extends z3.infer<typeof Old> {}
    /** @command */
    export function three(options?: OldOptions) { return options; }
    const Small = mini.object({ port: mini._default(mini.number().check(mini.minimum(1), mini.lte(5)), 2) });
    /** @command */
    export function small(options: mini.infer<typeof Small>) { return options; }
    const Valibot = v.object({
      port: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.description("The port.")), 80),
      n: v.pipe(v.string(), v.minLength(2), v.transform(Number), v.maxValue(30)),
    });
    /** @command */
    export function valibot(options: v.InferOutput<typeof Valibot>) { return options; }
    const Ark = type({
      port: "1 <= number.integer < 100 = 80",
      "name?": "string >= 3",
      size: type("number").describe("The size.").atLeast(2).default(3),
      mode: ["string", "=", "fast"],
    });
    /** @command */
    export function ark(options: typeof Ark.infer) { return options; }

    /** @command */
    export function listen(port: z.output<typeof Port>, { backup }: { backup?: z.infer<typeof Port> } = {}) { return [port, backup]; }
    /** @command */
    export function scan(...ports: z.infer<typeof Port>[]) { return ports; }
    interface More extends OldOptions { extra?: string }
    /** @command */
    export function more(options: More) { return options; }
    const all = { Target: z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("s3"), bucket: z.string().min(3) }),
      z.object({ kind: z.literal("disk"), copies: z.coerce.number().default(1) }),
    ]) };
    /** @command */
    export function save(target: z.infer<typeof all.Target>) { return target; }
    /** @command */
    export async function* rows(servers: AsyncIterable<Server>) { yield* servers; }
    /** @command */
    export function told(options: OldOptions & { context: Context }) { return typeof options.context.log; }
    /** @command */
    export function raw(port: z.input<typeof Port>, part?: Partial<OldOptions>[]) { return { port }; }

    /** @command */
    export function update(changes: Partial<Server>) { return changes; }
    interface Some extends Pick<Server, "port" | "tags">, Required<Pick<Server, "name">> { extra?: string }
    /** @command */
    export function some(options: Some) { return options; }
    /** @command */
    export function replaced(options: Omit<v.InferOutput<typeof Valibot>, "n"> & { n?: string }) { return options; }
    const Dashed = z3.object({ "max-age": z3.number().min(1) });
    /** @command */
    export function dashed(options: Partial<z3.infer<typeof Dashed>>) { return options; }
    /** @command */
    export function mail(to: Server["email"]) { return to; }
    const Whole = v.pipe(Valibot, v.transform(({ port }) => ({ port: String(port) })));
    /** @command */
    export function whole(transformed: Partial<v.InferOutput<typeof Whole>>, arked: Partial<typeof Ark.infer>) {}

    /** @command */
    export function maybe(port: z.infer<typeof Port> | null, old: OldOptions | null) { return [port, old]; }
    /** @command */
    export function holes(ports: (z.infer<typeof Port> | null)[]) { return ports; }

    /** @command */
    export function lent(options: Lent, word: Word) { return [options, word]; }
    /** @command */
    export function kept(secret: Kept) { return secret; }`,
  "library.js": `import { z } from "zod";
    export const LentSchema = z.object({ size: z.number().max(3).default(2) });
    export const WordSchema = z.string().min(2);`,
  "library.d.ts": `import type { z } from "zod";
    export declare const LentSchema: z.ZodObject<{ size: z.ZodDefault<z.ZodNumber> }>;
    export type Lent = z.infer<typeof LentSchema>;
    export declare const WordSchema: z.ZodString;
    declare const KeptSchema: z.ZodString;
    export type Kept = z.infer<typeof KeptSchema>;
    export {};`,
};

const { json, run, warnings } = useProgram(join(projectWith(FILES), "a.ts"));
let specs: readonly CommandSpec[];
beforeAll(async () => void ({ commands: specs } = (await json("schema")) as { commands: CommandSpec[] }));
const inputs = (id: string) =>
  Object.fromEntries(specs.find((spec) => spec.id === id)!.inputs.map((input) => [input.name, input]));

test.each([
  [
    "serve --email a@b.co --tags x,y --ids 1 --since 2024-01-02",
    { port: 80, email: "a@b.co", tags: ["x", "y"], ids: [1], since: "2024-01-02" },
  ],
  ["three", { port: 8 }],
  ["small", { port: 2 }],
  ["valibot --n 07", { port: 80, n: 7 }],
  ["ark --name abc", { port: 80, name: "abc", size: 3, mode: "fast" }],
  ["listen", [80, 80]],
  ["listen 1 --backup 2", [1, 2]],
  ["scan 1 2", [1, 2]],
  ["more --extra x", { port: 8, extra: "x" }],
  ["save --kind disk", { kind: "disk", copies: 1 }],
  ['save {"kind":"disk"}', { kind: "disk", copies: 1 }],
  ["raw", {}],
  ["told --port 1", "function"],
  ["update", {}],
  ["update --tags x,y", { tags: ["x", "y"] }],
  ["some --name ab --extra e", { port: 80, tags: [], name: "ab", extra: "e" }],
  ["replaced --n x", { port: 80, n: "x" }],
  ["dashed --max-age 1", { "max-age": 1 }],
  ["maybe null", [null, null]],
  ["maybe 1 --old.port 2", [1, { port: 2 }]],
  ["holes 0 null", [0, null]],
  ["lent ab", [{ size: 2 }, "ab"]],
])("%s", async (line, expected) => expect(await json(line)).toEqual(expected));

test.each([
  ["serve --email a@b.co --port 99999.5", "--port"],
  ["serve --email nope", "--email"],
  ["three --port 10", "--port"],
  ["small --port 6", "--port"],
  ["valibot --n 31", "--n"],
  ["ark --name ab", "--name"],
  ["scan 1 0", "<ports>"],
  ["update --email nope", "--email"],
  ["some --name b", "--name"],
  ["replaced --port 0", "--port"],
  ["dashed --max-age 0", "--max-age"],
  ["mail nope", "<to>"],
  ["maybe 0", "<port>"],
  ["maybe 1 --old.port 10", "--old.port"],
  ["lent ab --size 4", "--size"],
  ["lent a", "<word>"],
  ["save --kind s3 --bucket b", "--bucket"],
])("%s is refused", async (line, flag) =>
  expect(await run(line)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(`for ${flag}:`) }),
);

test("each item of a stream goes through its schema", async () => {
  expect(await json("rows", { stdin: '{"email":"a@b.co"}\n' })).toEqual([{ port: 80, email: "a@b.co", tags: [] }]);
  expect((await run("rows", { stdin: '{"email":"a@b.co"}\n{"email":"x"}\n' })).stderr).toContain(
    'line 2, field "email"',
  );
});

test("what the source of a schema states reaches the spec", () => {
  const port = { type: { kind: "integer" }, minimum: 1, default: ["80"], required: false, checkedBySchema: true };
  expect(inputs("serve")).toMatchObject({
    port: { ...port, maximum: 65535, description: "The port." },
    email: { required: true, description: "Who to tell." },
    name: { minLength: 2, pattern: "^a", description: "Its name." },
    since: { type: { kind: "date" } },
  });
  expect(inputs("serve").ids).not.toHaveProperty("minimum");
  expect(inputs("three").port).toMatchObject({ exclusiveMinimum: 0, maximum: 9, default: ["8"] });
  expect(inputs("small").port).toMatchObject({ minimum: 1, maximum: 5, default: ["2"] });
  expect(inputs("valibot")).toMatchObject({ port: { ...port, description: "The port." }, n: { minLength: 2 } });
  expect(inputs("valibot").n).not.toHaveProperty("maxLength");
  expect(inputs("ark")).toMatchObject({
    port: { ...port, exclusiveMaximum: 100 },
    name: { minLength: 3 },
    size: { minimum: 2, default: ["3"], description: "The size." },
    mode: { default: ["fast"] },
  });
});

test("a property that is picked from a schema is as optional as the author's type makes it", () => {
  expect(inputs("update").email).toMatchObject({ required: false, description: "Who to tell." });
  expect(inputs("update").port).not.toHaveProperty("default");
  expect(inputs("some")).toMatchObject({ port: { required: false, default: ["80"] }, name: { required: true } });
});

test("a schema that cannot be applied is a warning", () =>
  expect(warnings).toEqual([
    ...["options", "part", "transformed", "arked", "ports"].map((name) =>
      expect.stringContaining(`A schema describes only a part of "${name}"`),
    ),
    expect.stringContaining('"secret" comes from a schema that this file cannot import'),
  ]));
