// Starts the program inside a single executable. Addons, workers and data files must be real files, so the first run
// writes them all to the user's cache, and every run loads them from there.
import { fs, userFolder } from "../../util/files.js";

const { dirname, join, sep } = process.getBuiltinModule("node:path");

/** Another version's files are removed when it was unpacked this long ago. It unpacks them again if it is still used. */
const KEEP_MS = 30 * 24 * 3600 * 1000;
/** Written last. */
const COMPLETE_FILE = ".complete";

export interface PackedProgram {
  readonly name: string;
  /** A hash of all its files, which names their folder. */
  readonly id: string;
  /** The path of its `bin` script among them. */
  readonly script: string;
}

export type PackedFile = readonly [path: string, size: number, isExecutable: boolean];

/** `bytes` holds the files' contents, one after another. */
type ReadFiles = () => { readonly files: readonly PackedFile[]; readonly bytes: Uint8Array };

/** Makes `process.argv` what it would be under `node SCRIPT`, and gives the script to run. */
export function prepareProgram(program: PackedProgram, read: ReadFiles): string {
  // The form and `fork` start this executable as if it were Node, with one of its own scripts as the first word.
  if (process.argv[2]?.includes(`${sep}${program.id}${sep}`) && /\.[cm]?js$|[\\/][^.]*$/.test(process.argv[2])) {
    process.argv.splice(1, 1);
  } else process.argv[1] = join(findOrUnpack(program, read), program.script);
  return process.argv[1] ?? "";
}

function findOrUnpack({ name, id, script }: PackedProgram, read: ReadFiles): string {
  const folder = join(userFolder("cache", name, process.env), "unpacked", id);
  try {
    if (!fs.existsSync(join(folder, COMPLETE_FILE)) || !fs.existsSync(join(folder, script))) {
      unpack(folder, read);
      removeOldVersions(dirname(folder));
    }
  } catch {
    return unpackForOneRun(id, read);
  }
  // A cleaner may have removed some of the files, so a run that fails leaves them whole for the next.
  process.on("exit", (exitCode) => {
    try {
      if (exitCode === 1) unpack(folder, read);
    } catch {
      // The run's own failure is the one to report.
    }
  });
  return folder;
}

/** Writes the files that are missing or cut short. Each appears whole, since other runs may be starting too. */
function unpack(folder: string, read: ReadFiles): void {
  const { files, bytes } = read();
  let end = 0;
  for (const [path, size, isExecutable] of [...files, [COMPLETE_FILE, 0, false] as const]) {
    const target = join(folder, path);
    end += size;
    if (fs.statSync(target, { throwIfNoEntry: false })?.size === size) continue;
    fs.mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
    const temporary = `${target}.${process.pid}.tmp`;
    fs.writeFileSync(temporary, bytes.subarray(end - size, end), { mode: isExecutable ? 0o755 : 0o644 });
    fs.renameSync(temporary, target);
  }
}

function removeOldVersions(folder: string): void {
  for (const name of fs.readdirSync(folder)) {
    const marker = fs.statSync(join(folder, name, COMPLETE_FILE), { throwIfNoEntry: false });
    if (marker && Date.now() - marker.mtimeMs > KEEP_MS)
      fs.rmSync(join(folder, name), { recursive: true, force: true });
  }
}

/** For a user whose cache cannot be written. */
function unpackForOneRun(id: string, read: ReadFiles): string {
  const scratch = fs.mkdtempSync(join(process.getBuiltinModule("node:os").tmpdir(), "unpacked-"));
  process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
  unpack(join(scratch, id), read);
  return join(scratch, id);
}
