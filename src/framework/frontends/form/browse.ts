// Lists a folder for the page's file browser. It gives names and sizes, and never a file's content.
import { readdir, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { Refusal } from "./guard.js";
import type { FolderEntry, FolderView } from "./protocol.js";
import type { RequestOf } from "./requests.js";

const MAX_ENTRIES = 500;

export async function listFolder({ path, filter = "", foldersOnly = false }: RequestOf<"browse">): Promise<FolderView> {
  let folder = resolve(path);
  while (!(await isFolder(folder)) && dirname(folder) !== folder) folder = dirname(folder);
  const all = await readdir(folder, { withFileTypes: true }).catch(({ code }: NodeJS.ErrnoException) => {
    throw new Refusal(403, `${folder} cannot be read (${code}).`);
  });
  const wanted = filter.toLowerCase();
  const matching = await Promise.all(
    all
      .filter(({ name }) => name.toLowerCase().includes(wanted) && (!name.startsWith(".") || wanted.startsWith(".")))
      .map(async (entry) => ({
        name: entry.name,
        isFolder: entry.isDirectory() || (entry.isSymbolicLink() && (await isFolder(join(folder, entry.name)))),
      })),
  );
  const { compare } = new Intl.Collator("en", { numeric: true });
  const listed = matching
    .filter((entry) => entry.isFolder || !foldersOnly)
    // Enter in the filter takes the first, which must be the name that was typed in full.
    .sort(
      (a, b) =>
        Number(b.name === filter) - Number(a.name === filter) ||
        Number(b.isFolder) - Number(a.isFolder) ||
        compare(a.name, b.name),
    );
  const describe = async ({ name, isFolder }: (typeof listed)[number]): Promise<FolderEntry> => ({
    name,
    path: shorten(join(folder, name)),
    bytes: isFolder ? undefined : ((await stat(join(folder, name)).catch(() => undefined))?.size ?? 0),
  });
  return {
    path: shorten(folder),
    trail: listAncestors(folder).map((each) => ({ name: basename(each) || each, path: each })),
    home: homedir(),
    entries: await Promise.all(listed.slice(0, MAX_ENTRIES).map(describe)),
    entryCount: listed.length,
  };
}

async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() === true;
}

function listAncestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [...listAncestors(dirname(folder)), folder];
}

/** A path inside the current folder becomes relative. A name such as `-` or `~` must keep no other meaning. */
function shorten(path: string): string {
  const inside = relative(".", path);
  if (isAbsolute(inside) || inside.split(sep)[0] === "..") return path;
  return /^[-~]/.test(inside) ? `.${sep}${inside}` : inside || ".";
}
