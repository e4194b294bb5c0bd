// Where a build puts things, and how they are read back. This layout is a stored format: see docs/formats.md.
import { CommandError } from "../errors/errors.js";
import { fs } from "../files/fs.js";
import { SPEC_VERSION, type BuildIndex, type CommandSpec } from "../spec/types.js";
import type { CommandEntry } from "./program.js";

/** From a project's folder. */
export const BUILD_FOLDER = "dist/mytool";
export const INDEX_FILE = "index.json";

/** A file for each command, so that start-up does not grow with their number. */
export function specFile(id: string): string {
  return `specs/${id.replaceAll(" ", "/")}.json`;
}

/** The compiled module for a source file. All lie in one folder, and `.mjs` is a module whatever the package's type. */
export function moduleFile(source: string): string {
  return `modules/${source.replaceAll("../", "^").replaceAll("/", "+")}.mjs`;
}

/** Reads a build's table of contents. */
export function readBuild(
  buildFolder: string,
  owner: string,
): { topics: BuildIndex["topics"]; commands: CommandEntry[] } {
  const { topics, commands } = readVersioned<BuildIndex>(`${buildFolder}/${INDEX_FILE}`, owner);
  return { topics, commands: commands.map((command) => ({ ...command, owner, buildFolder })) };
}

export function readSpec({ id, owner, buildFolder }: Pick<CommandEntry, "id" | "owner" | "buildFolder">): CommandSpec {
  return readVersioned<CommandSpec>(`${buildFolder}/${specFile(id)}`, owner);
}

function readVersioned<Content extends { readonly version: number }>(path: string, owner: string): Content {
  let content: Content;
  try {
    content = JSON.parse(fs.readFileSync(path, "utf8")) as Content;
    if (typeof content.version !== "number") throw new Error("it has no version");
  } catch (cause) {
    throw new CommandError(
      `${owner} is not built, or its build is damaged (${path}). Run "mytool build" in its folder.`,
      { code: "NOT_BUILT", cause },
    );
  }
  if (content.version <= SPEC_VERSION) return content;
  const versions = `spec version ${content.version}, where this one reads up to ${SPEC_VERSION}`;
  throw new CommandError(
    `${owner} was built by a newer mytool (${versions}). Update mytool, or rebuild it with this one.`,
    { code: "SPEC_TOO_NEW" },
  );
}
