// The features of whole programs in the form: unions, shared flags, a main command, schemas, streams and settings.
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { folderWith, ROOT } from "../../../../support/cli.js";
import { PATIENCE, startForm, type Form } from "../../../../support/form.js";
import { hasBrowser, useBrowser } from "./browser.js";

const SOURCE = String.raw`
import { readFileSync } from "node:fs";
import * as z from "zod/mini";
import { command, shared, type Count, type Duration, type FilePath, type Integer } from "mytool";

/** How to reach the depot. */
@shared({ global: true, parameters: { region: { short: "r" }, verbose: { short: "v" } } })
export class Depot {
  constructor(readonly region = "north", readonly verbose: Count = 0) {}
}

type Target = { kind: "s3"; bucket: string; level?: Integer } | { kind: "disk" | "tape"; folder: string; level?: "low" | "high" };
type Login = { user: string } | { user: string; realm: string } | { token: string };

interface FetchOptions {
  /** @conflicts loud */
  silent?: boolean;
  loud?: boolean;
  /** @requires key */
  cert?: string;
  key?: string;
  /** @group Network @maximum 60000 */
  timeout?: Duration;
  /** @group Network @placeholder HOST:PORT @pattern ^\w+:\d+$ */
  proxy?: string;
  /** @group Network */
  port?: Integer;
}

const Range = z.object({ from: z.number().check(z.refine((n) => n % 2 === 0, "It must be even")), to: z.number() });

export class Commands {
  constructor(private readonly depot: Depot) {}

  /** Fetches an address. */
  @command({ main: true, style: "gnu", validate: (url: string) => url !== "nowhere" || "<url> is no place to reach through --proxy." })
  fetch(url: string, options: FetchOptions = {}) { return { url, ...options, ...this.depot }; }

  /** Sends a backup. */
  @command()
  send(target: Target, login?: Login) { return { target, login }; }

  /** Spans a range. */
  @command()
  span(range: z.infer<typeof Range>) { return range; }

  /** Adds up piped rows. */
  @command()
  async total(rows: AsyncIterable<{ price: number }>) {
    let sum = 0;
    for await (const { price } of rows) sum += price;
    return sum;
  }

  /** Picks a column. */
  @command({
    parameters: {
      file: { exists: true },
      column: { complete: (_prefix, { file }) => readFileSync(String(file), "utf8").trim().split(",") },
    },
  })
  pick(file: FilePath, column: string) { return column; }

  /** Needs two settings. */
  @command({ parameters: { account: { env: "DEPOT_ACCOUNT" } } })
  whoami(account: string, team: string) { return account + " of " + team; }
}
`;

const cwd = folderWith({
  "package.json": JSON.stringify({ name: "depot", type: "module", mytool: { config: "depot", dotenv: true } }),
  "depot.ts": SOURCE,
  "depot.toml": '[whoami]\nteam = "bakers"\n',
  ".env": "DEPOT_ACCOUNT=first\n",
  "sales.csv": "city,cost,day\n",
});
let form: Form;

beforeAll(async () => {
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  form = await startForm(["run", "depot.ts", "-r", "south", "-vv", "--port", "81", "home", "--GUI", "--no-open"], cwd);
});

const listProblems = async (...request: Parameters<Form["check"]>) =>
  (await form.check(...request)).problems.map(({ input, message }) => `${input}: ${message}`);

describe("the server, for a whole program", () => {
  it("puts conflicts, requirements and constraints beside their fields", async () => {
    const answers = { url: ["a"], silent: ["true"], loud: ["true"], cert: ["c"], timeout: ["2m"], proxy: ["p"] };
    expect(await listProblems("fetch", answers)).toEqual([
      expect.stringMatching(/^timeout: .*at most 1m/),
      expect.stringMatching(/^proxy: .*match/),
      "loud: --silent and --loud cannot be given together.",
      "key: This value is required with cert.",
    ]);
    expect(await listProblems("pick", { file: ["absent"], column: ["a"] })).toEqual(["file: There is no such file."]);
    expect(await listProblems("send", { kind: ["s3"], bucket: ["b"], level: ["low"] })).toEqual([
      "level: Expected an integer.",
    ]);
  });

  it("demands no value that the config file or .env has, and reads them again for each run", async () => {
    const { fields } = await form.ask("command", { command: "whoami" });
    expect(fields.find(({ name }) => name === "account")?.isInEnvironment).toBe(true);
    expect(fields.find(({ name }) => name === "team")?.configOrigin).toContain("depot.toml");
    expect(JSON.stringify(fields)).not.toMatch(/bakers|"first"/);
    writeFileSync(join(cwd, ".env"), "DEPOT_ACCOUNT=second\n");
    expect((await form.ask("text", await form.finish("whoami"))).text).toBe("second of bakers\n");
    writeFileSync(join(cwd, ".env"), "");
    expect(await listProblems("whoami")).toEqual(["account: This value is required."]);
    writeFileSync(join(cwd, ".env"), "nonsense\n");
    expect(await listProblems("fetch", { url: ["a"] })).toEqual(["undefined: .env:1 is not NAME=value."]);
    writeFileSync(join(cwd, ".env"), "");
  });

  it("takes a stream from standard input where it has no path", async () => {
    expect(await listProblems("total")).toEqual(["rows: Give a file, or paste its text."]);
    const stdin = await form.upload("rows.jsonl", '{"price":1}\n{"price":2}\n');
    expect((await form.ask("text", await form.finish("total", {}, { stdin }))).text).toBe("3\n");
  });

  it("reports the refusal of the command's own validate beside the fields that it names, and forgets the run", async () => {
    expect(await form.finish("fetch", { url: ["nowhere"] })).toMatchObject({
      exitCode: 2,
      error: "<url> is no place to reach through --proxy.",
      problems: [{ input: "url" }, { input: "proxy" }],
    });
    expect(await form.ask("history", { command: "fetch" })).toEqual([]);
  });
});

describe.runIf(hasBrowser)("the page, for a whole program", () => {
  const { open, control, press, textOf, ends, download, expectAccessible } = useBrowser(() => form.address);
  const readResult = async () => {
    await press("Run");
    await ends("done");
    return JSON.parse((await download("JSON")).text);
  };

  it("opens the main command with the shared flags of --GUI, and folds the groups that have no value", async () => {
    const page = await open("");
    await textOf("h1").toBe("mytool run depot.ts");
    const listOpen = () => page.locator("details[open] summary strong").allInnerTexts();
    expect(await listOpen()).toEqual(["Network", "Shared options"]);
    expect(await control("proxy").getAttribute("placeholder")).toBe("HOST:PORT");
    await textOf("[data-name=silent] .hint").toBe("Not with loud.");
    await control("verbose").press("ArrowUp");
    await control("timeout").fill("1.5s");
    expect(await readResult()).toEqual({ url: "home", timeout: 1500, port: 81, region: "south", verbose: 3 });
    await press("Reset");
    await textOf(".command-line code").toBe("mytool run depot.ts");
    expect([await listOpen(), await control("timeout").isVisible()]).toEqual([[], false]);
  });

  it("shows a union as one choice, followed by that member's fields", async () => {
    const page = await open("send");
    const listFields = () => page.locator("section .head label").allInnerTexts();
    expect(await listFields()).toEqual(["kind", "login"]);
    await press("Run");
    await textOf("[data-name=kind] .error").toBe("Choose one.");
    await control("kind").selectOption("s3");
    await control("bucket").fill("logs");
    await control("kind").selectOption("tape");
    await control("folder").fill("old");
    await control("level").selectOption("high");
    await control("login").selectOption("user, realm");
    await control("user").fill("chef");
    expect(await listFields()).toEqual(["kind", "folder", "level", "login", "user", "realm"]);
    // The user alone would be a whole other member.
    await press("Run");
    await textOf("[data-name=realm] .error").toBe("This value is required.");
    await expectAccessible();
    await control("realm").fill("kitchen");
    expect(await readResult()).toEqual({
      target: { kind: "tape", folder: "old", level: "high" },
      login: { user: "chef", realm: "kitchen" },
    });
  });

  it("shows what a schema refuses beside its field", async () => {
    await open("span");
    await control("from").fill("1");
    await control("to").fill("2");
    await press("Run");
    await textOf("[data-name=from] .error").toContain("It must be even.");
  });

  it("takes a stream as pasted text", async () => {
    await open("total");
    await press("Paste text for rows");
    await control("Text for rows").fill("item,price\nsoup,4\nbread,1.5");
    await press("Run");
    await textOf(".text").toBe("5.5\n");
  });

  it("gives a completer the other fields' values", async () => {
    const page = await open("pick");
    await control("file").fill("sales.csv");
    await control("column").fill("c");
    const options = page.locator("[data-name=column] option");
    await expect
      .poll(() => options.evaluateAll((all: HTMLOptionElement[]) => all.map(({ value }) => value)), PATIENCE)
      .toEqual(["city", "cost"]);
  });
});
