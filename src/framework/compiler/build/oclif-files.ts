// What a plugin or an oclif CLI needs beside its build: the classes and the manifest. Both may hold hand-written commands too.
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { CommandError } from "../../api/errors.js";
import { COMMANDS_FOLDER } from "../../runtime/program/find-sources.js";
import type { PackageJson } from "../../runtime/program/package.js";
import type { CommandSpec, TopicSpec } from "../../spec/types.js";
import { listFiles } from "../../util/files.js";
import { planUpdate, type FolderUpdate, type Ownership } from "../../util/update-folder.js";
import { GENERATED_MARK, generateClasses, generateManifestEntries, isGeneratedClass } from "../emit/generate.js";

const MANIFEST = "oclif.manifest.json";

const CLASSES: Ownership = {
  mayReplace: (_path, read) => read().toString().startsWith(GENERATED_MARK) || isGeneratedClass(read().toString()),
  mayRemove: (path, read) => /\.m?[jt]s$/.test(path) && isGeneratedClass(read().toString()),
};

export interface OclifProject {
  readonly root: string;
  readonly pack: PackageJson;
  readonly commands: readonly CommandSpec[];
  readonly topics: readonly TopicSpec[];
  warn(message: string): void;
}

export interface OclifFiles {
  /** The classes in `src/commands`, and the manifest. */
  readonly committed: readonly FolderUpdate[];
  /** The compiled classes. It is a function, as `--check` does not look at them. */
  planCompiled(): FolderUpdate[];
  /** The ids of the hand-written commands, in oclif's spelling. */
  readonly handWritten: readonly string[];
}

export function planOclifFiles(project: OclifProject): OclifFiles {
  const { root, pack, commands } = project;
  const folder = findCompiledFolder(pack);
  const plan = (target: string, language: "ts" | "js"): FolderUpdate =>
    planUpdate(root, target, generateClasses(commands, pack, target, language), CLASSES);
  const handWritten = listHandWritten(root, folder ?? "dist/commands");
  refuseDuplicates(commands, handWritten);
  // A CLI in plain JavaScript runs its sources as they are.
  const isCompiled = folder !== COMMANDS_FOLDER;
  if (folder === undefined)
    project.warn(`"oclif.commands" lists the commands itself, so add the classes in ${COMMANDS_FOLDER} to that list.`);
  return {
    committed: [
      plan(COMMANDS_FOLDER, isCompiled ? "ts" : "js"),
      ...(folder ? planManifest(project, folder, handWritten) : []),
    ],
    planCompiled: () => (isCompiled ? [plan(folder ?? "dist/commands", "js")] : []),
    handWritten: [...handWritten.keys()],
  };
}

/** The folder in which oclif looks for commands. There is none if package.json names a file that lists them. */
function findCompiledFolder({ oclif }: PackageJson): string | undefined {
  const { commands = "dist/commands" } = oclif ?? {};
  if (typeof commands !== "string" && commands.strategy !== "pattern") return undefined;
  const folder = posix.join(typeof commands === "string" ? commands : (commands.target ?? ""), ".").replace(/\/$/, "");
  if (/^(\.\.?(\/|$)|\/)/.test(folder))
    throw new CommandError(`"oclif.commands" in package.json must name a folder inside the package.`, {
      code: "BUILD_FAILED",
    });
  return folder;
}

interface HandWritten {
  /** Where the author can see it: its source, or else its compiled file. */
  readonly file: string;
  /** Its compiled file, which may not exist yet. */
  readonly compiled: string;
}

/** The command classes that mytool did not generate, by their id. */
function listHandWritten(root: string, compiledFolder: string): Map<string, HandWritten> {
  const found = new Map<string, HandWritten>();
  for (const folder of [compiledFolder, COMMANDS_FOLDER].filter((path) => existsSync(join(root, path)))) {
    for (const path of listFiles(join(root, folder), (name) => !/^(\.|node_modules$)/.test(name))) {
      const file = `${folder}/${path}`;
      if (!/(?<!\.(d|test|spec))\.[cm]?[jt]sx?$/.test(path) || !lstatSync(join(root, file)).isFile()) continue;
      const text = readFileSync(join(root, file), "utf8");
      if (
        text.startsWith(GENERATED_MARK) ||
        !/\bextends\b/.test(text) ||
        !/\brun\b/.test(text) ||
        isGeneratedClass(text)
      )
        continue;
      const id = path.replace(/(\/index)?\.\w+$/, "").replaceAll("/", ":");
      found.set(id, { file, compiled: `${compiledFolder}/${path.replace(/[jt]sx?$/, "js")}` });
    }
  }
  return found;
}

function refuseDuplicates(commands: readonly CommandSpec[], handWritten: ReadonlyMap<string, HandWritten>): void {
  for (const { id, call } of commands) {
    const { file } = handWritten.get(id.replaceAll(" ", ":")) ?? {};
    if (file === undefined) continue;
    const advice = file.startsWith("src/")
      ? "Delete or rename one of them."
      : "Delete that file if its source has gone.";
    throw new CommandError(`The command "${id}" is both in ${call.source} and in ${file}. ${advice}`, {
      code: "BUILD_FAILED",
    });
  }
}

interface Manifest {
  readonly commands: Readonly<Record<string, { readonly spec?: unknown; readonly isPlaceholder?: boolean }>>;
}

/**
 * Replaces mytool's entries and keeps all others. oclif sees no command that a manifest leaves out, so a CLI with
 * hand-written commands and no manifest is given none, and oclif goes on finding the commands by their files.
 */
function planManifest(
  project: OclifProject,
  folder: string,
  handWritten: ReadonlyMap<string, HandWritten>,
): FolderUpdate[] {
  const { root, pack, commands } = project;
  const stats = lstatSync(join(root, MANIFEST), { throwIfNoEntry: false });
  if (stats === undefined && handWritten.size > 0) return [];
  const text = stats?.isFile() ? readFileSync(join(root, MANIFEST), "utf8") : "";
  const old = parseManifest(text);
  const kept = Object.entries(old?.commands ?? {}).filter(([, entry]) => !entry?.spec && !entry?.isPlaceholder);
  const entries = new Map<string, object>([...generateManifestEntries(commands, pack, folder)]);
  for (const [id, entry] of kept) if (!entries.has(id)) entries.set(id, entry);
  for (const [id, { file, compiled }] of handWritten) {
    if (entries.has(id)) continue;
    project.warn(`${MANIFEST} lacks the summary and aliases of ${file}. Run "oclif manifest" to add them.`);
    entries.set(id, describePlaceholder(id, compiled, pack));
  }
  const manifest = JSON.stringify({ ...old, commands: Object.fromEntries(entries), version: pack.version }, null, 2);
  // By content, since `oclif manifest` writes the same commands in whatever order it finds their files.
  if (isDeepStrictEqual(old, JSON.parse(manifest))) return [];
  // One that a merge has left in conflict no longer parses.
  const mayReplace = (): boolean => old !== undefined || /^\{\s*"commands":/.test(text);
  return [planUpdate(root, ".", new Map([[MANIFEST, manifest]]), { mayReplace })];
}

function parseManifest(text: string): Manifest | undefined {
  try {
    const manifest = JSON.parse(text) as Manifest;
    return typeof manifest.commands === "object" ? manifest : undefined;
  } catch {
    return undefined;
  }
}

/** The build runs none of the author's code, so it can say only where the class is. oclif loads that for its help. */
function describePlaceholder(id: string, compiled: string, { name, type }: PackageJson): object {
  const isESM = compiled.endsWith(".mjs") || (compiled.endsWith(".js") && type === "module");
  const owner = { pluginAlias: name, pluginName: name, pluginType: "core" };
  const empty = { aliases: [], args: {}, flags: {}, hiddenAliases: [] };
  return {
    ...empty,
    hasDynamicHelp: true,
    id,
    ...owner,
    isPlaceholder: true,
    isESM,
    relativePath: compiled.split("/"),
  };
}

/**
 * oclif reads a topic's summary from package.json alone. That file is the author's, so it is edited only under
 * `mytool.syncTopics`.
 */
export function planTopics({ root, pack, topics, warn }: OclifProject): FolderUpdate[] {
  const listed = pack.oclif?.topics ?? {};
  const wanted = topics
    .filter(({ summary }) => summary !== "")
    .map(({ id, summary }) => [id.replaceAll(" ", ":"), summary] as const);
  if (!pack.mytool?.syncTopics) {
    const missing = wanted.map(([id]) => id).filter((id) => !Object.hasOwn(listed, id.replace(/:.*/, "")));
    if (missing.length > 0 && pack.name !== "mytool" && pack.dependencies?.["@oclif/core"])
      warn(
        `A stock oclif CLI will not show the summary of ${missing.join(", ")}. Set "mytool": { "syncTopics": true } in package.json, and the build lists it under "oclif.topics".`,
      );
    return [];
  }
  const changed = wanted.filter(([id, summary]) => listed[id]?.description !== summary);
  if (changed.length === 0) return [];
  const synced = {
    ...listed,
    ...Object.fromEntries(changed.map(([id, description]) => [id, { ...listed[id], description }])),
  };
  const text = formatLike(readFileSync(join(root, "package.json"), "utf8"), {
    ...pack,
    oclif: { ...pack.oclif, topics: synced },
  });
  return [planUpdate(root, ".", new Map([["package.json", text]]), { mayReplace: () => true })];
}

/** JSON with the indentation and the line ends of the text that it replaces. */
export function formatLike(old: string, value: object): string {
  const json = JSON.stringify(value, null, /^[ \t]+(?=")/m.exec(old)?.[0] ?? 2) + (/\n\s*$/.test(old) ? "\n" : "");
  return old.includes("\r\n") ? json.replaceAll("\n", "\r\n") : json;
}
