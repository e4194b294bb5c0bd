import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { runCommand } from "mytool/testing";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { BIN, start } from "../../../support/cli.js";
import { folderWithKitchen } from "../../../support/kitchen.js";
import { watchSpin } from "../../../support/processes.js";
import { buildShared } from "../../../support/shared-build.js";

const cwd = folderWithKitchen({ "t.csv": "a,b\n2,x\n1,y\n" });
const SERVE = ["run", "kitchen.ts", "mcp"];
const has = (name: string) => existsSync(join(cwd, name));
const clients: Client[] = [];
afterAll(() => Promise.all(clients.map((client) => client.close())));

async function connect(argv: string[], env: Record<string, string> = {}, options?: object) {
  const client = new Client({ name: "test", version: "1" }, options);
  const errors: Error[] = [];
  client.onerror = (error) => errors.push(error);
  clients.push(client);
  const launch = {
    command: process.execPath,
    args: [BIN, ...argv],
    cwd,
    env: { ...(process.env as Record<string, string>), ...env },
  };
  await client.connect(new StdioClientTransport({ ...launch, stderr: "ignore" }), { timeout: 110_000 });
  const call = async (name: string, values: Record<string, unknown> = {}, settings?: object) => {
    const { content, isError } = await client.callTool({ name, arguments: values }, settings);
    return { isError, content, texts: content.map((block: any) => block.text as string) };
  };
  const names = async () => (await client.listTools()).tools.map(({ name }) => name);
  return { client, errors, call, names };
}

let plain: Awaited<ReturnType<typeof connect>>;
let trusting: typeof plain;
beforeAll(async () => {
  plain = await connect(SERVE, { KITCHEN_PIN: "4321" });
  trusting = await connect([
    ...SERVE,
    "--allow",
    "kitchen clear",
    "--allow",
    "stock",
    "--yes",
    "--max-result-size=1kB",
  ]);
});

it("serves a whole program, and no other commands, under --project, in schemas that every client takes", async () => {
  const source = `import { shared, type Duration } from "mytool";
    /** A zone. */ @shared() export class Zone { constructor(readonly zone = "eu") {} }
    /** Saves. @command @main @readonly */
    export async function save(zone: Zone, target: { kind: "s3"; bucket: string } | { kind: "disk"; folder: string },
      rows: AsyncIterable<{ id: number }>, größe?: [number, number], wait?: Duration) {
      const ids = [];
      for await (const { id } of rows) ids.push(id);
      return { ...zone, target, ids, größe, wait };
    }`;
  const { client, call, names } = await connect(["mcp", "--project", buildShared("save", source)]);
  expect(await names()).toEqual(["save"]);
  const [{ inputSchema, annotations }] = (await client.listTools()).tools as any;
  expect(annotations.readOnlyHint).toBe(true);
  expect(Object.keys(inputSchema).filter((key) => /^(\$schema|allOf|anyOf|oneOf)$/.test(key))).toEqual([]);
  expect(inputSchema.required.sort()).toEqual(["kind", "rows"]);
  expect(inputSchema.properties).toMatchObject({
    grosse: { items: { type: "number" } },
    bucket: { description: expect.stringContaining("when kind is s3") },
  });

  const values = { zone: "us", kind: "s3", bucket: "b", rows: [{ id: 1 }], grosse: [1, 2], wait: "1s" };
  expect(JSON.parse((await call("save", values)).texts[0]!)).toEqual({
    zone: "us",
    target: { kind: "s3", bucket: "b" },
    ids: [1],
    größe: [1, 2],
    wait: 1000,
  });
  expect((await call("save", { target: { kind: "disk", folder: "f" }, rows: [] })).isError).toBeFalsy();
  expect((await call("save", { ...values, folder: "f" })).texts[0]).toContain("cannot be given together");
  expect((await call("save", { ...values, rows: [{ id: "x" }] })).texts[0]).toContain("item 1, field");
});

describe("the tools on offer", () => {
  it("leave out the framework's commands, and those that write unless named", async () => {
    const { names, call } = await connect(["mcp", "--allow", "columns_sort"]);
    const offered = await names();
    expect(offered).toEqual(expect.arrayContaining(["ls", "columns_read", "columns_sort", "datasets_gamma"]));
    const forbidden = /^(run|build|init|plugins|docs|schema|compat|completion|gui|mcp|sync|remove|clean)/;
    expect(offered.filter((name) => forbidden.test(name))).toEqual([]);
    await expect(call("remove-folder", { top: "." })).rejects.toThrow("Unknown tool");
    expect((await call("columns_sort", { file: "t.csv", key: ["a"] })).texts[0]).toBe("a,b\n1,y\n2,x\n");
    expect((await call("columns_read", { file: "-" })).texts.join()).toContain("Standard input is empty");
  });

  it.each([
    ["run", "never offered"],
    ["plugins install", "never offered"],
    ["columns", "it is a topic"],
    ["snyc", 'Did you mean "sync"?'],
  ])("cannot include %s", async (name, message) => {
    expect(await runCommand(["mcp", "--allow", name])).toMatchObject({
      exitCode: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  it("carry their docs, schema and effects", async () => {
    const { tools } = await trusting.client.listTools();
    expect(tools.find(({ name }) => name === "kitchen_order")).toMatchObject({
      description: expect.stringMatching(/^Orders a dish.*straight to the cook.*Returns: The order/s),
      inputSchema: { required: ["dish"], properties: { plates: { type: "integer", maximum: 12 } } },
    });
    expect(tools.find(({ name }) => name === "kitchen_order")?.annotations).toBeUndefined();
    expect(tools.find(({ name }) => name === "kitchen_clear")?.annotations).toMatchObject({ destructiveHint: true });
  });

  it("are served in the newest revision of the protocol too", async () => {
    const { client, call } = await connect(SERVE, {}, { versionNegotiation: { mode: "auto" } });
    expect(client.getNegotiatedProtocolVersion()).toMatch(/^2026/);
    expect((await call("give", { shape: "zero" })).texts).toEqual(["0"]);
  });
});

describe("a call", () => {
  it("binds JSON data, and the environment", async () => {
    const values = { dish: "--help", notes: [], extras: { "a=b": 1 }, seat: ["B,1"], address: { street: "007" } };
    const { texts, isError } = await plain.call("kitchen_order", values);
    expect([isError, JSON.parse(texts[0]!)]).toMatchObject([false, { ...values, pinLength: 4 }]);
  });

  it.each([
    [{ dish: "soup", plates: 1.5 }, "expected an integer"],
    [{ dish: "stone" }, "we do not cook stones"],
    [{ dish: "soup", plate: 1 }, 'Did you mean "plates"?'],
    [{ dish: "soup", config: "t.csv" }, "Unknown key"],
    [{}, "Missing required value"],
  ])("refuses %j", async (values, message) => {
    const { texts, isError } = await plain.call("kitchen_order", values);
    expect([isError, JSON.parse(texts[0]!).error]).toEqual([
      true,
      { code: "USAGE", message: expect.stringContaining(message) },
    ]);
  });

  it("returns the value, not its presentation", async () => {
    expect((await plain.call("total")).texts).toEqual(['[{"price":1},{"price":2}]']);
    expect((await plain.call("give", { shape: "empty" })).texts).toEqual(["[]"]);
    expect((await plain.call("give", { shape: "nothing" })).texts).toEqual(["Done."]);
    expect((await plain.call("recite")).texts).toEqual(["one, two"]);
    expect((await plain.call("give", { shape: "bytes" })).content).toMatchObject([{ resource: { blob: "AP8B" } }]);
  });

  it("keeps a command's printing out of the stream, and the stream from its stdin", async () => {
    const { texts } = await plain.call("noisy");
    expect(texts).toEqual([
      '{"stdin":""}',
      expect.stringMatching(/by console\nby stream\n.*jsonrpc/),
      "Log:\nby stderr",
    ]);
    expect((await plain.call("linger")).texts).toEqual(["only printed\n"]);
    expect(plain.errors).toEqual([]);
  });

  it("reports progress that only rises, and a partial failure with its result", async () => {
    const seen: any[] = [];
    const { texts, isError } = await plain.call("stages", {}, { onprogress: (notice: object) => seen.push(notice) });
    expect(seen.map(({ progress, total, message }) => `${message} ${progress}/${total}`)).toEqual([
      "Chopping 1/2",
      "Chopping 2/2",
      "Frying 4/5",
      "Frying 5/5",
    ]);
    expect([isError, texts.slice(1)]).toEqual([true, ['{"onions":1}', "Error: One onion was bad"]]);
  });

  it("masks secrets, and survives a crash", async () => {
    const { texts } = await plain.call("login", { password: "hunter-two" });
    expect(texts).toEqual([expect.stringContaining("Refused ***"), "Log:\nTrying ***"]);
    expect(await plain.call("crash")).toMatchObject({ isError: true, texts: [expect.stringContaining("CRASHED")] });
  });

  it("is confirmed only by what the user gave at the start", async () => {
    expect((await plain.call("ask")).texts[0]).toMatch(/CONFIRMATION_NEEDED.*Pepper/);
    expect((await trusting.call("ask")).texts).toEqual(["true true"]);
    await expect(plain.call("kitchen_clear")).rejects.toThrow("Unknown tool");
    expect(has("cleared")).toBe(false);
    const named = await connect([...SERVE, "--allow", "kitchen:clear"]);
    expect([(await named.call("kitchen_clear")).texts, has("cleared")]).toEqual([["Cleared"], true]);
  });

  it("waits for its turn among many", async () => {
    const replies = await Promise.all(Array.from({ length: 10 }, (_, count) => plain.call("rows", { count })));
    expect(replies.map(({ texts }) => JSON.parse(texts[0]!).length)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });
});

describe("the cap", () => {
  it("cuts an endless list at a whole item, and stops it", async () => {
    const { texts, isError } = await plain.call("rows", { count: 1e15 });
    expect(texts[0]!.length).toBeGreaterThan(99_900);
    expect(texts[0]!.length).toBeLessThanOrEqual(100_000);
    expect(isError).toBe(false);
    expect(texts[1]).toContain(`limit of 100 kB, and this is only its first ${JSON.parse(texts[0]!).length} items`);
  });

  it("cuts text, and lets a command that writes finish", async () => {
    expect((await trusting.call("give", { shape: "long" })).texts).toEqual([
      "é".repeat(500),
      expect.stringContaining("Truncated"),
    ]);
    expect([(await trusting.call("stock")).texts[1], has("stocked")]).toEqual([
      expect.stringContaining("not stopped"),
      true,
    ]);
  });
});

describe("cancellation", () => {
  it("aborts the command's signal", async () => {
    rmSync(join(cwd, "oven-off"), { force: true });
    const controller = new AbortController();
    const options = { signal: controller.signal, onprogress: () => controller.abort() };
    await expect(plain.call("kitchen_cook", {}, options)).rejects.toThrow();
    await expect.poll(() => has("oven-off"), { timeout: 60_000 }).toBe(true);
  });

  it("ends a busy loop, while other calls are served", async () => {
    const controller = new AbortController();
    const spinning = expect(plain.call("spin", {}, { signal: controller.signal })).rejects.toThrow();
    const gone = await watchSpin(cwd);
    expect((await plain.call("give", { shape: "zero" })).texts).toEqual(["0"]);
    controller.abort();
    await Promise.all([spinning, gone()]);
  });

  it("follows from the end of the input, after which the server exits", async () => {
    const { child, ended } = start(SERVE, { cwd });
    const hello = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "test", version: "1" } };
    for (const [id, [method, params]] of [
      ["initialize", hello],
      ["tools/call", { name: "spin" }],
    ].entries())
      child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", id, method, params })}\n`);
    const gone = await watchSpin(cwd);
    child.stdin.end();
    expect((await ended).status).toBe(0);
    await gone();
  });
});
