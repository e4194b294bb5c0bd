// Lists a hand-written plugin's commands. Only oclif can, and it may have to import them all, so the answer is cached.
import type { PackageJson } from "../runtime/program/package.js";
import { fs, listFiles, userFolder } from "../util/files.js";
import type { PluginRecord, Installation } from "./plugin-records.js";
import { ANSWER_DESCRIPTOR, toRequestArgv, type HandWrittenPlugin } from "./request.js";

const { dirname, join, normalize, sep } = process.getBuiltinModule("node:path");

/** Version 1 could hold the defaults that `noCacheDefault` forbids, so it is never read, and is written over. */
const CACHE_VERSION = 2;
const TIMEOUT_SECONDS = 30;

interface Cached {
  readonly version: number;
  readonly stamp: string;
  readonly description: HandWrittenPlugin;
}

export function describeHandWritten(
  { name, root }: PluginRecord,
  pack: PackageJson,
  installation: Installation,
): HandWrittenPlugin {
  const path = join(userFolder("cache", "mytool", installation.env), "plugins", `${encodeURIComponent(name)}.json`);
  const stamp = stampPlugin(root, pack);
  const cached = installation.ignoresCache ? undefined : readCache(path, stamp);
  if (cached !== undefined) return cached;
  const description = askOclif(root, installation);
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, JSON.stringify({ version: CACHE_VERSION, stamp, description } satisfies Cached));
  } catch {
    // Without a cache, each start is slower and no less right.
  }
  return description;
}

function readCache(path: string, expected: string): HandWrittenPlugin | undefined {
  try {
    const { version, stamp, description } = JSON.parse(fs.readFileSync(path, "utf8")) as Cached;
    const isWhole = [description.commands, description.topics, description.faults].every(Array.isArray);
    return version === CACHE_VERSION && stamp === expected && isWhole ? description : undefined;
  } catch {
    return undefined;
  }
}

/** The files of the top folder that holds the plugin's commands, such as `dist`. */
export function listBuiltFiles(root: string, { oclif }: PackageJson): string[] {
  const target = typeof oclif?.commands === "string" ? oclif.commands : (oclif?.commands?.target ?? "dist");
  const top = join(root, normalize(target).split(sep)[0] ?? "");
  return [top, ...listFiles(top, (name) => !/^(\.|node_modules$)/.test(name)).map((path) => join(top, path))];
}

/** Changes whenever the description may have. */
function stampPlugin(root: string, pack: PackageJson): string {
  const manifest = join(root, "oclif.manifest.json");
  const code = fs.existsSync(manifest) ? [manifest] : listBuiltFiles(root, pack);
  const times = [join(root, "package.json"), join(root, "node_modules"), ...code].map(
    (path) => fs.statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0,
  );
  return `${root} ${times.length} ${times.reduce((latest, time) => Math.max(latest, time))}`;
}

function askOclif(root: string, { home, env }: Installation): HandWrittenPlugin {
  const { output, error, status } = process
    .getBuiltinModule("node:child_process")
    .spawnSync(process.execPath, toRequestArgv(home, { kind: "describe", root }), {
      env,
      stdio: ["ignore", "ignore", "pipe", "pipe"],
      encoding: "utf8",
      maxBuffer: Infinity,
      timeout: TIMEOUT_SECONDS * 1000,
      killSignal: "SIGKILL",
    });
  const answer = output?.[ANSWER_DESCRIPTOR];
  if (answer && status === 0) return JSON.parse(answer) as HandWrittenPlugin;
  const reason =
    (error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT"
      ? `it takes more than ${TIMEOUT_SECONDS} s`
      : (error?.message ?? (output[2]?.trim() || `it ends the process, with exit code ${status}`));
  return { commands: [], topics: [], faults: [`It does not load (${reason}).`] };
}
