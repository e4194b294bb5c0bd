import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { extractFiles, projectWith, useProgram } from "./support.js";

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
    export function raw(port: z.input<typeof Port>, part?: Partial<OldOptions>) { return { port }; }`,
};

const { json, run } = useProgram(join(projectWith(FILES), "a.ts"));
let read: Awaited<ReturnType<typeof extractFiles>>;
beforeAll(async () => void (read = await extractFiles(FILES)));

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
])("%s", async (line, expected) => expect(await json(line)).toEqual(expected));

test.each([
  ["serve --email a@b.co --port 99999.5", "--port"],
  ["serve --email nope", "--email"],
  ["three --port 10", "--port"],
  ["small --port 6", "--port"],
  ["valibot --n 31", "--n"],
  ["ark --name ab", "--name"],
  ["scan 1 0", "<ports>"],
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
  expect(read.inputs("serve")).toMatchObject({
    port: { ...port, maximum: 65535, description: "The port." },
    email: { required: true, description: "Who to tell." },
    name: { minLength: 2, pattern: "^a", description: "Its name." },
    since: { type: { kind: "date" } },
  });
  expect(read.inputs("serve").ids).not.toHaveProperty("minimum");
  expect(read.inputs("three").port).toMatchObject({ exclusiveMinimum: 0, maximum: 9, default: ["8"] });
  expect(read.inputs("small").port).toMatchObject({ minimum: 1, maximum: 5, default: ["2"] });
  expect(read.inputs("valibot")).toMatchObject({ port: { ...port, description: "The port." }, n: { minLength: 2 } });
  expect(read.inputs("valibot").n).not.toHaveProperty("maxLength");
  expect(read.inputs("ark")).toMatchObject({
    port: { ...port, exclusiveMaximum: 100 },
    name: { minLength: 3 },
    size: { minimum: 2, default: ["3"], description: "The size." },
    mode: { default: ["fast"] },
  });
});

test("a schema that cannot be applied is a warning", () =>
  expect(read.warnings).toEqual(
    ["options", "part"].map((name) => expect.stringContaining(`A schema describes only a part of "${name}"`)),
  ));
