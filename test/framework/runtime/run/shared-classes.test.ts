import { describe, expect, test } from "vitest";
import { folderWith, start } from "../../../support/cli.js";
import { useSource } from "../../../support/in-process.js";

const run = useSource(
  `
  import { command, topic, CommandError, type Context } from "mytool";
  import { Cluster, Database } from "./shared.js";

  /** Settings. */
  @topic("config")
  export class Config {
    /** @param file - Where. */
    constructor(private readonly cluster: Cluster, private readonly file = "kube.toml", private readonly clock = () => 0) {}
    /** Shows. */
    @command()
    show() { return { file: this.file, namespace: this.cluster.namespace }; }
    /** Shows another. @param file - Which. */
    @command()
    other(file = "own") { return { own: file, inClass: this.file }; }
  }
  /** Gets. @param kind - What. @command */
  export function get(kind: string, cluster: Cluster) { return { kind, ...cluster }; }
  /** Needs nothing. @command */
  export function ping() { return "pong"; }
  /** Queries. @param fails - Fails. @command */
  export function query(database: Database, cluster: Cluster, fails = false) {
    console.error("call");
    if (fails) throw new CommandError("No.", { exitCode: 5 });
    return database.cluster === cluster;
  }
  /** Streams. @command */
  export function* rows(database: Database) { console.error("row"); yield 1; }
  /** Drops. @destructive @command */
  export function drop(database: Database) {}
  /** Waits. @command */
  export async function wait(database: Database) { console.log("ready"); await new Promise((resolve) => setTimeout(resolve, 100_000)); }
  /** Tags. @param debug - What. @param names - Which. @command */
  export function tag(debug?: string, ...names: string[]) { return { debug, tag: names }; }
  /** Untags. @param name - Which. @command tag delete */
  export function untag(name: string, cluster: Cluster) { return { deleted: name, namespace: cluster.namespace }; }`,
  {
    "shared.ts": `
    import { around, shared, type Count, type Duration } from "mytool";
    @shared({ global: true, parameters: { namespace: { short: "n", env: "NAMESPACE", validate: (name: string) => name !== "bad" || "it is taken." }, verbose: { short: "v" } } })
    export class Cluster {
      /** @param namespace - Where. @param verbose - More. @param timeout - How long. */
      constructor(readonly namespace = "default", readonly verbose: Count = 0, readonly timeout: Duration = 30_000) { console.error("new cluster"); }
      @around()
      async signIn(next: () => Promise<unknown>) { console.error("cluster in"); try { return await next(); } finally { console.error("cluster out"); } }
      async [Symbol.asyncDispose]() { await new Promise((resolve) => setTimeout(resolve, 1)); console.error("cluster disposed"); }
    }
    @shared()
    export class Database {
      /** @param url - Which. */
      constructor(readonly cluster: Cluster, readonly url: string) { console.error("new database"); }
      @around()
      async transact(next: () => Promise<unknown>) { console.error("database in"); const result = await next(); console.error("database out"); return result; }
      [Symbol.dispose]() { console.error("database disposed"); if (this.url === "stuck") throw new Error("Cannot close."); }
    }`,
  },
);
const lines = (text: string) => text.trim().split("\n");

describe("shared flags", () => {
  test.each([
    "-n prod -vv get pods",
    "get -vvn prod pods",
    "-v --namespace=prod get pods -v",
    "-vvnprod --quiet get pods",
  ])("stand anywhere: %s", async (line) =>
    expect(await run.json(line)).toEqual({ kind: "pods", namespace: "prod", verbose: 2, timeout: 30_000 }),
  );

  test.each([
    ["-n get get pods", { kind: "pods", namespace: "get" }],
    ["-n config get pods", { kind: "pods", namespace: "config" }],
    ["config --file b.toml -n a show", { file: "b.toml", namespace: "a" }],
    ["--file show config show", { file: "show", namespace: "default" }],
    ["config other --file x", { own: "x", inClass: "kube.toml" }],
    ["tag --quiet delete v1", { deleted: "v1" }],
    ["tag -n prod delete v1", { deleted: "v1", namespace: "prod" }],
    ["tag -n delete v1", { tag: ["v1"] }],
    ["tag --debug delete v1", { debug: "delete", tag: ["v1"] }],
    ["tag -- delete v1", { tag: ["delete", "v1"] }],
  ])("route %s", async (line, expected) => expect(await run.json(line)).toMatchObject(expected));

  test.each([
    ["-n bad get pods", "it is taken."],
    ["-n bad ping", "it is taken."],
    ["-n prod gte pods", 'Unknown command "gte". Did you mean "get"?'],
    ["query", "Missing required value: --url."],
    ["get pods --url x", "Unknown flag --url."],
    ["--fails query --url x", "A command's flags come after its name."],
    ["--config", "--config needs a value"],
  ])("refuse %s", async (line, message) => expect(await run.refusal(line)).toContain(message));

  test("before a topic alone, list it", async () =>
    expect((await run("-n prod config")).stdout).toContain("config show"));

  test("come from the environment and a config file too", async () => {
    const cwd = folderWith({ "c.toml": 'timeout = "1m"\nurl = "for another command"' });
    expect(await run.json("get pods --config c.toml", { cwd, env: { NAMESPACE: "e" } })).toMatchObject({
      namespace: "e",
      timeout: 60_000,
    });
  });
});

describe("a run", () => {
  const opening = ["new cluster", "new database", "cluster in", "database in"];
  const disposal = ["database disposed", "cluster disposed"];

  test("makes one of each class, wraps the call from the outside in, and disposes in reverse", async () => {
    const { stdout, stderr } = await run("query --url x");
    expect([stdout, lines(stderr)]).toEqual([
      "true\n",
      [...opening, "call", "database out", "cluster out", ...disposal],
    ]);
  });

  test("keeps a generator's rows inside the wrappers", async () => {
    const { stdout, stderr } = await run("rows --url x");
    expect([stdout, lines(stderr)]).toEqual(["1\n", [...opening, "row", "database out", "cluster out", ...disposal]]);
  });

  test("disposes after an error, whose exit code it keeps", async () => {
    const { status, stderr } = await run("query --url stuck --fails");
    expect([status, lines(stderr).slice(5)]).toEqual([
      5,
      ["cluster out", "database disposed", "Error: Cannot close.", "cluster disposed", "Error: No."],
    ]);
  });

  test("fails when only the disposal does", async () => {
    expect(await run("query --url stuck")).toEqual({
      status: 1,
      stdout: "true\n",
      stderr: expect.stringMatching(/cluster disposed\nError: Cannot close/),
    });
  });

  test("disposes after Ctrl-C", async () => {
    const { child, ended } = start(["run", run.file, "wait", "--url", "x"]);
    child.stdout.once("data", () => child.kill("SIGINT"));
    const { status, stderr } = await ended;
    expect([status, lines(stderr).slice(4)]).toEqual([130, ["cluster out", ...disposal]]);
  });

  test.each([
    ["ping -n prod", 0],
    ["query --help", 0],
    ["drop --url x", 2],
  ])("constructs nothing for %s", async (line, status) => {
    expect(await run(line)).toMatchObject({ status, stderr: expect.not.stringContaining("new ") });
  });

  test("takes a fake in place of a class, and then needs none of its flags", async () => {
    const cluster = { namespace: "fake" };
    expect(await run("query", { shared: { Cluster: cluster, Database: { cluster } } })).toEqual({
      status: 0,
      stdout: "true\n",
      stderr: "call\n",
    });
  });
});
