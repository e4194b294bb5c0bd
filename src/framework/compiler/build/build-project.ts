// Builds a package: its generated sources and manifest, which are committed, and `dist`, which is run.
import { existsSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { CommandError } from "../../api/errors.js";
import { BUILD_FOLDER, INDEX_FILE } from "../../runtime/program/build-layout.js";
import { COMMANDS_FOLDER, listSources, mayHoldCommands } from "../../runtime/program/find-sources.js";
import { findHome, isOwnCli, nameBin, readPackage } from "../../runtime/program/package.js";
import { findLatestChange, formatSourceList } from "../../runtime/program/staleness.js";
import { listFiles } from "../../util/files.js";
import { compareFolder, updateFolder } from "../../util/update-folder.js";
import { GENERATED_MARK, generateClasses, generateManifest } from "../emit/generate.js";
import { readSources } from "./read-sources.js";
import { writeDist } from "./write-dist.js";

const MANIFEST = "oclif.manifest.json";

export interface BuildReport {
  readonly commands: readonly string[];
  /** The committed files that the build wrote or removed. */
  readonly changed: readonly string[];
}

/** With `check` it writes nothing, and fails if a committed file would change. */
export async function buildProject(
  root: string,
  check: boolean,
  warn: (message: string) => void,
): Promise<BuildReport> {
  const pack = readPackage(root);
  const home = findHome();
  const tsconfig = existsSync(join(root, "tsconfig.json")) ? join(root, "tsconfig.json") : undefined;
  refuseHandWritten(root);
  const sources = listSources(root);
  const sourceTime = findLatestChange(sources) / 1000;
  const extraction = await readSources(
    { root, home, tsconfig, settings: pack.mytool, files: sources.filter(mayHoldCommands) },
    nameBin(pack),
    warn,
  );
  const { commands } = extraction;
  if (commands.length === 0)
    warn("No command was found. Tag an exported function @command, or decorate a method with @command().");

  const ids = commands.map(({ id }) => id);
  const write = async (): Promise<void> => {
    await writeDist(root, home, pack, extraction, formatSourceList(root, sources));
    // By this time a linked plugin is known to be stale, also when a source changed during the build.
    utimesSync(join(root, BUILD_FOLDER, INDEX_FILE), sourceTime, sourceTime);
  };
  if (isOwnCli(pack)) {
    if (!check) await write();
    return { commands: ids, changed: [] };
  }

  const classes = generateClasses(commands, pack, "ts", () => "mytool/oclif");
  const manifest = generateManifest(commands, pack);
  const { outdated, surplus } = compareFolder(join(root, COMMANDS_FOLDER), classes);
  const isManifestCurrent = holdsJson(join(root, MANIFEST), manifest);
  const changed = [
    ...[...outdated, ...surplus].map((path) => `${COMMANDS_FOLDER}/${path}`),
    ...(isManifestCurrent ? [] : [MANIFEST]),
  ];
  if (check && changed.length > 0) {
    throw new CommandError(
      `The generated files are stale: ${changed.join(", ")}. Run "mytool build", and commit them.`,
      { code: "STALE" },
    );
  }
  if (!check) {
    await write();
    updateFolder(join(root, COMMANDS_FOLDER), classes);
    writeIfDifferent(join(root, MANIFEST), manifest);
  }
  return { commands: ids, changed };
}

function refuseHandWritten(root: string): void {
  const folder = join(root, COMMANDS_FOLDER);
  const isHandWritten = (path: string): boolean =>
    !/(^|\/)\./.test(path) && !readFileSync(join(folder, path), "utf8").startsWith(GENERATED_MARK);
  const paths = listFiles(folder)
    .filter(isHandWritten)
    .map((path) => `${COMMANDS_FOLDER}/${path}`);
  if (paths.length > 0)
    throw new CommandError(
      `${COMMANDS_FOLDER} is for generated files only. Move ${paths.join(", ")} elsewhere under src.`,
      { code: "BUILD_FAILED" },
    );
}

/** By content, since `oclif manifest` writes the same commands in whatever order it finds their files. */
function holdsJson(path: string, json: string): boolean {
  try {
    const text = readFileSync(path, "utf8");
    return text === json || isDeepStrictEqual(JSON.parse(text), JSON.parse(json));
  } catch {
    return false;
  }
}

function writeIfDifferent(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
}
