import { symlinkSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { runCommand, type RunOptions } from "mytool/testing";
import { beforeAll, expect } from "vitest";
import { findTsconfig } from "../../../../src/framework/compiler/emit/tsconfig.js";
import { extract } from "../../../../src/framework/compiler/extract/extract.js";
import type { ProjectSource } from "../../../../src/framework/compiler/extract/open-project.js";
import { folderWith, ROOT } from "../../../support/cli.js";

/** A temporary project. Unless it has packages of its own, it has mytool's. */
export function projectWith(files: Record<string, string>): string {
  const root = folderWith(files);
  if (!Object.keys(files).some((name) => name.startsWith("node_modules/")))
    symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"), "junction");
  return root;
}

/** Reads the files in this process. `source.files` and `source.tsconfig` are relative to the project. */
export async function extractFiles(files: Record<string, string>, source: Partial<ProjectSource> = {}, bin = "mytool") {
  const root = projectWith(files);
  const names = source.files ?? Object.keys(files).filter((name) => /^(?!node_modules).*\.[cm]?[jt]s$/.test(name));
  const paths = {
    files: names.map((name) => resolve(root, name)),
    tsconfig: source.tsconfig && findTsconfig(resolve(root, names[0]!), join(root, source.tsconfig))?.path,
  };
  const extraction = await extract({ ...source, ...paths, root, home: ROOT }, bin);
  const list = (wanted: string) =>
    extraction.diagnostics
      .filter(({ severity }) => severity === wanted)
      .map(({ file, line, column, cause, fix }) => `${file}:${line}:${column}: ${wanted}: ${cause}\n  fix: ${fix}`)
      .map((text) => text.replaceAll(`${relative(".", root)}/`, ""));
  const command = (id: string) => extraction.commands.find((spec) => spec.id === id)!;
  return {
    ...extraction,
    errors: list("error"),
    warnings: list("warning").filter((text) => !text.includes("has no description")),
    command,
    /** The inputs of a command, by name. */
    inputs: (id: string) => Object.fromEntries(command(id).inputs.map((input) => [input.name, input])),
  };
}

/** Runs the commands of a file in this process. It is built first, so that its warnings are out of the way. */
export function useProgram(file: string) {
  const split = (line: string | string[]) => (typeof line === "string" ? line.split(" ").filter(Boolean) : line);
  const run = (line: string | string[], options?: RunOptions) => runCommand(split(line), { file, ...options });
  const warnings: string[] = [];
  beforeAll(async () => {
    const { exitCode, stderr } = await run("--help");
    expect(exitCode, stderr).toBe(0);
    warnings.push(...stderr.split("\n").filter((line) => line !== "" && !line.includes("has no description")));
  });
  return {
    run,
    /** Those of the build. */
    warnings,
    async json(line: string | string[], options?: RunOptions): Promise<unknown> {
      const { stdout, stderr } = await run([...split(line), "--json"], options);
      return JSON.parse(stdout || JSON.stringify(stderr));
    },
  };
}
