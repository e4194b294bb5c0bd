import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { extractFiles, projectWith, useProgram } from "./support.js";

const FILES = {
  "main.ts": `
    import { EventEmitter } from "node:events";
    import { around, command, shared, topic, type Context } from "mytool";
    import { Cluster, type Api } from "./shared.js";

    /** @command */
    export function get(kind: string, { api, name }: { api: Api; name?: string }) { return [kind, name, api.token, api.cluster.namespace]; }
    /** @command */
    export function rename(namespace: string, cluster: Cluster) { return [namespace, cluster.namespace]; }
    /** @command @short lines n */
    export function tail(cluster: Cluster, lines = 10) { return [lines, cluster.namespace]; }
    /** @command */
    export function local(name = "", verbose = false) { return name; }
    /** @command @destructive unless dryRun */
    export function drop(cluster: Cluster) { return cluster.dryRun; }

    abstract class Base {
      /** @param file - Where the settings are. */
      constructor(readonly cluster: Cluster, readonly file = "kube.toml", readonly clock: { now(): number } = Date) {}
      @around() async outer(next: () => Promise<unknown>) { return ["outer", await next()]; }
    }
    @topic("config")
    export class Config extends Base {
      @around() async inner(next: () => Promise<unknown>) { return ["inner", await next()]; }
      @command({ main: true }) view(force = false) { return [this.file, this.cluster.verbose]; }
      @command() load(file = "own") { return [file, this.file]; }
    }
    @topic("node")
    export class Nodes extends Cluster {
      @command() list() { return this.namespace; }
    }
    @topic("old")
    export class Old {
      constructor(readonly config = "", readonly log = console.log) {}
      @command() run() {}
    }
    @topic("events")
    export class Events extends EventEmitter {
      @command() run() {}
    }`,
  "shared.ts": `
    import { shared, type Count, type Duration } from "mytool";
    @shared({ global: true, parameters: { namespace: { short: "n", parse: (text) => text.toLowerCase() }, verbose: { short: "v" } } })
    export class Cluster {
      constructor(readonly namespace = "default", readonly verbose: Count = 0, readonly timeout: Duration = 90_000, readonly dryRun = false) {}
    }
    /** @shared */
    class Api {
      constructor(readonly cluster: Cluster, /** The secret. @env TOKEN */ readonly token: string) {}
    }
    export type { Api };`,
};

const { json, run } = useProgram(join(projectWith(FILES), "main.ts"));
let read: Awaited<ReturnType<typeof extractFiles>>;
beforeAll(async () => void (read = await extractFiles(FILES, { files: ["main.ts"] })));

test.each([
  ["-n PROD get pods --token t", ["pods", null, "t", "prod"]],
  ["get pods --token t -n prod -a web", ["pods", "web", "t", "prod"]],
  ["rename a", ["a", "default"]],
  ["-n prod tail -n 5", [5, "prod"]],
  ["local -n x --timeout 1s", "x"],
  ["drop --dry-run", true],
  ["config --file b.toml -vv", ["outer", ["inner", ["b.toml", 2]]]],
  ["config load --file x", ["outer", ["inner", ["x", "kube.toml"]]]],
  ["node list -n PROD", "prod"],
])("%s", async (line, expected) => expect(await json(line)).toEqual(expected));

test("a required flag of a shared class is asked for by the commands that need it", async () => {
  expect(await run("get pods")).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("--token") });
  expect(read.inputs("get").token).toMatchObject({
    required: true,
    description: "The secret.",
    env: "TOKEN",
    sharedClass: "Api",
  });
  expect(read.inputs("tail").token).toBeUndefined();
});

test("a constructor's flags are not positional, and take no letter of their own accord", () => {
  expect(read.command("get").positionals).toEqual(["kind"]);
  expect(read.inputs("config")).toMatchObject({
    force: { short: "f" },
    file: { fromConstructor: true, description: "Where the settings are." },
  });
  expect(read.inputs("config").file!.short).toBeUndefined();
  expect(read.inputs("config").timeout!.default).toEqual(["1m30s"]);
});

test("a global class moves no letter or name of a command that does not ask for it", () => {
  expect(read.inputs("local")).toMatchObject({
    name: { short: "n" },
    namespace: { leadingShort: "n" },
    verbose: { short: "v", type: { kind: "boolean" } },
  });
  expect(read.inputs("local")["cluster.verbose"]).toMatchObject({ leadingShort: "v" });
  expect(read.warnings).toContainEqual(expect.stringContaining("-n is --name, and not --namespace of Cluster"));
});

test("a class that takes nothing that can be a flag is made as before", () => {
  expect([read.command("old run").call.owner, read.command("events run").call.owner]).toEqual([undefined, undefined]);
  expect(read.warnings).toContainEqual(expect.stringContaining('"config" would displace the global flag --config'));
});

test("a package that uses nothing new has the first version of the spec", async () => {
  const { commands, errors } = await extractFiles({
    "a.ts": `
      /** @topic base */
      export class Base {
        /** @group Making @hidden */
        constructor(readonly name: string) {}
        /** @command */ show() {}
      }
      /** @topic sub */
      export class Sub extends Base { constructor(log = (text: string) => text) { super("sub"); } }`,
  });
  expect(errors).toEqual([]);
  expect(commands).toMatchObject([{ id: "sub show", version: 1 }]);
});

test("a required flag of a global class is not required where the class is not needed", async () => {
  const { inputs } = await extractFiles({
    "a.ts": `/** @shared global */ class Login { constructor(user: string) {} }
      /** @command */ export function me(login: Login) {}`,
    "b.ts": "/** @command */ export function version() {}",
  });
  expect([inputs("me").user!.required, inputs("version").user!.required]).toEqual([true, false]);
});

test("a decorator is known by its marker, not by its name or its file's", async () => {
  const { commands } = await extractFiles({
    "api/decorators.ts": "export function command() { return (...args: unknown[]) => {}; }",
    "a.ts": `import { command as ours } from "mytool";
      import { command } from "./api/decorators.js";
      export class A { @command() other() {} @ours() own() {} }`,
  });
  expect(commands.map(({ id }) => id)).toEqual(["own"]);
});
