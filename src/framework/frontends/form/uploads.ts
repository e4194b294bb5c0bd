// Files that the page uploads, and text that is pasted there. Commands get their paths, so the files must have names.
import { spawn } from "node:child_process";
import type { IncomingMessage } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { fs } from "../../util/files.js";
import { formatBytes } from "../../util/units.js";
import { checkContentType, readLimited, Refusal } from "./guard.js";
import type { UploadView } from "./protocol.js";

export const UPLOAD_LIMITS = { fileBytes: 1e9, totalBytes: 4e9 };
/** In characters, of up to 4 bytes each. A file system takes 255 bytes. */
const MAX_NAME_LENGTH = 60;

export class Uploads {
  readonly #files = new Map<string, { bytes: number; isKept: boolean }>();
  #folder: string | undefined;
  #count = 0;

  constructor(private readonly limits = UPLOAD_LIMITS) {}

  /** Saves a request's body under the name in its query, in a folder that only this user can read. */
  async receive(request: IncomingMessage): Promise<UploadView> {
    checkContentType(request, "application/octet-stream");
    const name = new URLSearchParams(request.url?.split("?")[1]).get("name") ?? "";
    const path = join((this.#folder ??= createFolder()), String(++this.#count), toFileName(name));
    const file = { bytes: 0, isKept: false };
    const { fileBytes, totalBytes } = this.limits;
    const tooLarge = `The file is too large: the form takes ${formatBytes(fileBytes)} at most. Give its path instead.`;
    const save = async function* (files: ReadonlyMap<string, typeof file>): AsyncGenerator<Buffer> {
      for await (const chunk of readLimited(request, fileBytes, tooLarge)) {
        file.bytes += chunk.length;
        if ([...files.values()].reduce((sum, { bytes }) => sum + bytes, 0) > totalBytes)
          throw new Refusal(413, `The form keeps ${formatBytes(totalBytes)} of uploads at most. Restart it for more.`);
        yield chunk;
      }
    };
    this.#files.set(path, file);
    try {
      fs.mkdirSync(dirname(path));
      await pipeline(save(this.#files), fs.createWriteStream(path, { fd: fs.openSync(path, "wx", 0o600) }));
    } catch (error) {
      this.discard(path);
      throw error;
    }
    return { path, bytes: file.bytes };
  }

  /** Deletes an upload that no run has been given. Any other path is left alone. */
  discard(path: string): void {
    if (this.#files.get(path)?.isKept !== false) return;
    this.#files.delete(path);
    fs.rmSync(dirname(path), { recursive: true, force: true });
  }

  /** Keeps the uploads among a run's words until the server ends, and gives their number. */
  keepAmong(words: readonly string[]): number {
    // A word may hold a path after a key, as `name=path` does, or inside JSON.
    const used = [...this.#files].filter(([path]) => words.some((word) => word.includes(path)));
    for (const [, file] of used) file.isKept = true;
    return used.length;
  }

  close(): void {
    if (this.#folder !== undefined) fs.rmSync(this.#folder, { recursive: true, force: true });
  }
}

/** The folder is deleted even if the server is killed: a shell waits for the end of a pipe that the server holds open. */
function createFolder(): string {
  const folder = fs.mkdtempSync(join(tmpdir(), "form-uploads-"));
  if (process.platform === "win32") return folder;
  const cleaner = spawn("/bin/sh", ["-c", 'read -r line; rm -rf -- "$0"', folder], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  cleaner.on("error", () => undefined).unref();
  return folder;
}

/** One safe part of a path. The end of the name is kept, since a command may choose a format by the extension. */
function toFileName(name: string): string {
  const safe = [...name.replace(/[\x00-\x1f\x7f/\\:*?"<>|]/g, "_")].slice(-MAX_NAME_LENGTH).join("");
  return /^\.*$/.test(safe) ? "upload" : safe;
}
