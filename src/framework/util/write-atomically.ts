import type { Stats } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { fs } from "./files.js";

/** @inline */
type Content = string | Uint8Array | ((file: FileHandle) => Promise<void>);

const unfinished = new Set<Buffer>();

/**
 * Writes a file so that readers see the old content or the new, never a part.
 *
 * @remarks
 * The content goes to a temporary file in the same folder, which is flushed to disk and renamed. A file that is
 * replaced keeps its mode and, where that is allowed, its owner. A link is written through, and a device or a pipe
 * is written directly. The temporary file goes after an error, and when the process exits early.
 *
 * @param path - The file. Give bytes for a name that is not UTF-8.
 * @param content - The content, or a function that writes it to the open file.
 * @param options - `mode` sets the permissions; `flush: false` skips the flush, for a file that can be made again.
 */
export async function writeFileAtomically(
  path: string | Buffer,
  content: Content,
  { mode, flush = true }: { readonly mode?: number; readonly flush?: boolean } = {},
): Promise<void> {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old !== undefined && !old.isFile())
    return fill(await fs.promises.open(path, "w"), content, async () => undefined);

  const target = followLinks(Buffer.from(path));
  const temporary = nameSibling(target);
  if (unfinished.size === 0) process.on("exit", removeUnfinished);
  unfinished.add(temporary);
  try {
    const file = await fs.promises.open(temporary, "wx", mode ?? old?.mode ?? 0o666);
    await fill(file, content, async () => {
      if (old !== undefined) await keepOwnerAndMode(file, old, mode);
      if (flush) await file.sync();
    });
    await fs.promises.rename(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    // The user knows the file by its own name, not the temporary one.
    if (error instanceof Error) error.message = error.message.replace(temporary.toString(), path.toString());
    throw error;
  } finally {
    unfinished.delete(temporary);
    if (unfinished.size === 0) process.off("exit", removeUnfinished);
  }
}

async function fill(file: FileHandle, content: Content, finish: () => Promise<void>): Promise<void> {
  try {
    await (typeof content === "function" ? content(file) : file.writeFile(content));
    await finish();
  } finally {
    await file.close();
  }
}

/** Only root may give a file away, and some shares refuse modes: neither is a reason to lose the write. */
async function keepOwnerAndMode(file: FileHandle, old: Stats, mode: number | undefined): Promise<void> {
  await file.chown(old.uid, old.gid).catch(() => undefined);
  await file.chmod(mode ?? old.mode & 0o7777).catch(() => undefined);
}

/** Unlike `realpath`, it also follows a link to a file that does not exist yet. `stat` has already refused a loop. */
function followLinks(path: Buffer): Buffer {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const target = fs.readlinkSync(path, "buffer");
  const isAbsolute = process.getBuiltinModule("node:path").isAbsolute(target.toString());
  return followLinks(isAbsolute ? target : Buffer.concat([folderOf(path), target]));
}

/** With its final slash, or empty. */
function folderOf(path: Buffer): Buffer {
  const slash = Math.max(path.lastIndexOf("/"), process.platform === "win32" ? path.lastIndexOf("\\") : -1);
  return path.subarray(0, slash + 1);
}

/** A short name of its own, since the target's may already be as long as a name can be. */
function nameSibling(target: Buffer): Buffer {
  const name = `.mytool-${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`;
  return Buffer.concat([folderOf(target), Buffer.from(name)]);
}

function removeUnfinished(): void {
  for (const temporary of unfinished) fs.rmSync(temporary, { force: true });
}
