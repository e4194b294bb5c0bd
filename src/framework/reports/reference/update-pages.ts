// Brings pages on disk up to date, in a folder that may hold other people's files too.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { UsageError } from "../../api/errors.js";
import { writeFileAtomically } from "../../util/write-atomically.js";
import { MAN_PAGE_MARK } from "./man.js";

/** Text, by path. */
type Pages = ReadonlyMap<string, string>;

/** The man pages in a folder that an earlier run wrote, as their first line shows. */
export function findLeftovers(folder: string, mark: string): string[] {
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (stats === undefined) return [];
  if (!stats.isDirectory()) throw new UsageError(`${folder} is a file. For man pages, --output names a folder.`);
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith(".1"))
    .map(({ name }) => join(folder, name))
    .filter((path) => readPage(path)?.startsWith(`${mark}\n`));
}

/** The pages that are missing or differ, and the leftovers that are no longer pages. */
export function findChanges(pages: Pages, leftovers: readonly string[]): string[] {
  const outdated = [...pages].filter(([path, text]) => readPage(path) !== text).map(([path]) => path);
  return [...outdated, ...leftovers.filter((path) => !pages.has(path))];
}

/** The user names only the folder of the man pages, and so may not know that a page of their own is in the way. */
export function refuseHandWrittenPages(paths: readonly string[]): void {
  const own = paths.filter((path) => {
    const text = readPage(path);
    return text && !text.startsWith(MAN_PAGE_MARK);
  });
  if (own.length > 0)
    throw new UsageError(
      `Nothing was written, since mytool did not generate ${own.join(", ")}. Move or delete that, or choose another folder.`,
    );
}

export async function applyChanges(pages: Pages, changed: readonly string[]): Promise<void> {
  for (const path of changed) {
    const text = pages.get(path);
    if (text === undefined) rmSync(path);
    else await writePage(path, text);
  }
}

/** Writes the file that `--output` names, and makes its folder. */
export async function writePage(path: string, text: string): Promise<void> {
  refuseFolder(path);
  mkdirSync(dirname(path), { recursive: true });
  await writeFileAtomically(path, text, { flush: false });
}

function readPage(path: string): string | undefined {
  refuseFolder(path);
  // git on Windows may have changed the line ends.
  return statSync(path, { throwIfNoEntry: false })?.isFile()
    ? readFileSync(path, "utf8").replaceAll("\r\n", "\n")
    : undefined;
}

function refuseFolder(path: string): void {
  if (path.endsWith("/") || statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new UsageError(`${path} is a folder. Give --output the path of a file.`);
}
