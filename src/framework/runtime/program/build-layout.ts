// Where a build puts things, and how they are read back. This layout is a stored format: see docs/formats.md.
import { CommandError } from "../../api/errors.js";
import { SPEC_VERSION, type BuildIndex, type CommandSpec, type TopicSpec } from "../../spec/types.js";
import { migrateSpec } from "../../spec/version.js";
import { fs } from "../../util/files.js";
import type { CommandEntry } from "./program.js";

/** From a project's folder. */
export const BUILD_FOLDER = "dist/mytool";
export const INDEX_FILE = "index.json";
/** The paths of the sources that were built, one on each line. */
export const SOURCES_FILE = "sources.txt";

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
  const { topics, commands } = readVersioned(`${buildFolder}/${INDEX_FILE}`, owner, isIndex);
  // They were parsed a moment ago, and copying thousands of them would show in the start-up time.
  const location = { owner, buildFolder };
  return { topics, commands: commands.map((command) => Object.assign(command, location)) };
}

export function readSpec(entry: Pick<CommandEntry, "id" | "owner" | "buildFolder" | "handWritten">): CommandSpec {
  return (
    entry.handWritten?.readSpec() ??
    migrateSpec(readVersioned(`${entry.buildFolder}/${specFile(entry.id)}`, entry.owner, isSpec))
  );
}

function isIndex({ topics, commands }: BuildIndex): boolean {
  return topics.every(isListed) && commands.every((command) => isListed(command) && Array.isArray(command.aliases));
}

function isListed({ id, summary }: TopicSpec): boolean {
  return typeof id === "string" && typeof summary === "string";
}

function isSpec(spec: CommandSpec): boolean {
  const { aliases, examples, inputs, positionals, call } = spec;
  return (
    isListed(spec) &&
    [aliases, examples, call.arguments].every(Array.isArray) &&
    typeof call.source === "string" &&
    inputs.every((input) => typeof input.name === "string" && input.type.kind && Array.isArray(input.aliases)) &&
    positionals.every((positional) => inputs.some(({ name }) => name === positional))
  );
}

/** @param isWhole - Checks the shape of a version that this one knows. It may throw. */
function readVersioned<Content extends { readonly version: number }>(
  path: string,
  owner: string,
  isWhole: (content: Content) => boolean,
): Content {
  let content: Content;
  try {
    content = JSON.parse(fs.readFileSync(path, "utf8")) as Content;
    if (!Number.isInteger(content.version)) throw new Error("it has no version");
    if (content.version <= SPEC_VERSION && !isWhole(content)) throw new Error("a field is missing");
  } catch (cause) {
    throw explainDamage(owner, path, cause);
  }
  if (content.version <= SPEC_VERSION) return content;
  const versions = `spec version ${content.version}, where this one reads up to ${SPEC_VERSION}`;
  throw new CommandError(
    `${owner} was built by a newer mytool (${versions}). Update mytool, or rebuild it with this one.`,
    { code: "SPEC_TOO_NEW" },
  );
}

/** The error for a file of a build that is missing or cannot be read. */
export function explainDamage(owner: string, path: string, cause: unknown): CommandError {
  const message = `${owner} is not built, or its build is damaged (${path}). Run "mytool build" in its folder.`;
  return new CommandError(message, { code: "NOT_BUILT", cause });
}
