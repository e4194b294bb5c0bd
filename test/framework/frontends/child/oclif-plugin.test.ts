import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { BIN, folderWith, mytool, ROOT } from "../../../support/cli.js";
import { startForm } from "../../../support/form.js";

const plugin = folderWith({
  "package.json": JSON.stringify({ name: "hail", version: "1.0.0", type: "module", oclif: { commands: "./commands" } }),
  "commands/hail.js": `
    import { Args, Command, Flags } from "@oclif/core";
    export default class extends Command {
      static summary = "Hails a ship.";
      static args = { ship: Args.string({ required: true }) };
      static flags = { loud: Flags.boolean() };
      async run() {
        const { args, flags } = await this.parse();
        this.log("Ahoy " + args.ship + (flags.loud ? "!" : ""));
      }
    }`,
});

async function connect(...words: string[]): Promise<Client> {
  const client = new Client({ name: "test", version: "1" });
  onTestFinished(() => client.close());
  const launch = {
    command: process.execPath,
    args: [BIN, "mcp", ...words],
    env: process.env as Record<string, string>,
  };
  await client.connect(new StdioClientTransport({ ...launch, stderr: "ignore" }));
  return client;
}

beforeAll(() => {
  symlinkSync(join(ROOT, "node_modules"), join(plugin, "node_modules"));
  expect(mytool(["plugins", "link", plugin])).toMatchObject({ status: 0 });
});

describe("a hand-written oclif command", () => {
  it("runs from the form", async () => {
    const form = await startForm(["gui", "--no-open"], plugin);
    const end = await form.finish("hail", { ship: ["--help"], loud: ["true"] });
    expect([end.status, (await form.ask("text", end)).text]).toEqual(["done", "Ahoy --help!\n"]);
  });

  it("is a tool only when it is named", async () => {
    expect((await (await connect()).listTools()).tools.map(({ name }) => name)).not.toContain("hail");
    const { content } = await (
      await connect("--allow", "hail")
    ).callTool({ name: "hail", arguments: { ship: "there" } });
    expect(content).toEqual([{ type: "text", text: "Ahoy there\n" }]);
  });
});
