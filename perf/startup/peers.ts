// Programs written with commander and with stock oclif that have the same commands as one of ours.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { timeProcess } from "../measure.js";

export interface PeerCommand {
  /** With colons between its words. */
  readonly id: string;
  readonly summary: string;
  readonly flags: Readonly<Record<string, { readonly summary: string; readonly helpGroup?: string }>>;
}

export function readCommands(root: string): PeerCommand[] {
  const manifest = JSON.parse(readFileSync(join(root, "oclif.manifest.json"), "utf8")) as {
    commands: Record<string, PeerCommand>;
  };
  return Object.values(manifest.commands);
}

function ownFlags({ flags }: PeerCommand): [name: string, summary: string][] {
  return Object.entries(flags).flatMap(([name, { summary, helpGroup }]) => (helpGroup ? [] : [[name, summary]]));
}

function writePackage(folder: string, files: Readonly<Record<string, string>>): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
}

/** One CommonJS file, which is commander's fastest form. Gives its path. */
export function writeCommanderProgram(folder: string, commands: readonly PeerCommand[]): string {
  const quote = JSON.stringify;
  const declarations = commands.map((command) => {
    const options = ownFlags(command).map(
      ([name, summary]) => `.option(${quote(`--${name} <value>`)}, ${quote(summary)})`,
    );
    return `program.command(${quote(command.id)}).description(${quote(command.summary)})${options.join("")}.action(() => console.log("done"));`;
  });
  writePackage(folder, {
    "cli.cjs": ['const { program } = require("commander");', ...declarations, "program.parse();"].join("\n"),
  });
  return join(folder, "cli.cjs");
}

/** A file for each command, and a manifest, as in a published oclif CLI. Gives the launcher's path. */
export function writeOclifProgram(folder: string, commands: readonly PeerCommand[]): string {
  const classes = commands.map((command) => {
    const flags = ownFlags(command).map(
      ([name, summary]) => `${JSON.stringify(name)}: Flags.string(${JSON.stringify({ summary })})`,
    );
    const body = `static summary = ${JSON.stringify(command.summary)}; static flags = { ${flags.join(", ")} }; async run() { await this.parse(); this.log("done"); }`;
    return [
      `commands/${command.id.replaceAll(":", "/")}.js`,
      `const { Command, Flags } = require("@oclif/core");\nexports.default = class extends Command { ${body} };`,
    ] as const;
  });
  writePackage(folder, {
    ...Object.fromEntries(classes),
    "package.json": JSON.stringify({
      name: "peer",
      version: "1.0.0",
      files: [],
      oclif: { bin: "peer", commands: "./commands" },
    }),
    "run.js": 'require("@oclif/core").execute({ dir: __dirname });',
  });
  timeProcess({ argv: [process.execPath, resolve("node_modules/oclif/bin/run.js"), "manifest"], cwd: folder });
  return join(folder, "run.js");
}
