// Loads the TypeScript compiler that ts-morph carries, without ts-morph's wrappers. Compiling its 9 MB takes longer than
// checking a small file does, so V8's compiled code is kept on disk.
import { isAscii } from "node:buffer";
import { createRequire, Module } from "node:module";
import { dirname, join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";
import type { ts } from "ts-morph";
import { findHome } from "../../runtime/program/package.js";
import { fs, userFolder } from "../../util/files.js";
import { writeFileAtomically } from "../../util/write-atomically.js";

const requireFromMorph = createRequire(createRequire(import.meta.url).resolve("ts-morph"));
const commonPath = requireFromMorph.resolve("@ts-morph/common");
const compilerPath = join(dirname(commonPath), "typescript.js");
const { version } = requireFromMorph("@ts-morph/common/package.json") as { version: string };

/** The tag stands for V8's version, its flags and the processor. */
const CODE_FILE = `${cachedDataVersionTag()}.v8`;
/** Each cached file ends in a CRC-32. V8 does not check cached code, and crashes on code that is damaged. */
const CHECKSUM_BYTES = 4;

/** mytool's own installation comes first, since that outlives the user's cache. It may be read-only. */
function listCacheFolders(): string[] {
  const modules = join(findHome(), "node_modules");
  return [
    ...(fs.existsSync(modules) ? [join(modules, ".cache/mytool")] : []),
    userFolder("cache", "mytool", process.env),
  ];
}

/** Reads a file that `writeCached` wrote for this version of the compiler, if it is there and whole. */
export function readCached(name: string): Buffer | undefined {
  for (const folder of listCacheFolders()) {
    try {
      const bytes = fs.readFileSync(join(folder, `compiler-${version}-${name}`));
      const content = bytes.subarray(0, -CHECKSUM_BYTES);
      if (crc32(content) === bytes.readUInt32LE(content.length)) return content;
    } catch {
      // It is in the next folder, or will be made again.
    }
  }
  return undefined;
}

export async function writeCached(name: string, content: Buffer): Promise<void> {
  const bytes = Buffer.concat([content], content.length + CHECKSUM_BYTES);
  bytes.writeUInt32LE(crc32(content), content.length);
  for (const folder of listCacheFolders()) {
    try {
      fs.mkdirSync(folder, { recursive: true });
      fs.accessSync(folder, fs.constants.W_OK);
      return await writeFileAtomically(join(folder, `compiler-${version}-${name}`), bytes, { flush: false });
    } catch {
      // Without a cache the next build is only slower.
    }
  }
}

/** The compiler's source as a function. Each copy of it costs time, and ASCII is decoded faster as Latin-1. */
function readCompiler(): string {
  const [start, end] = ["(function (module, require, __filename, __dirname) {", "\n})"];
  const descriptor = fs.openSync(compilerPath, "r");
  try {
    const { size } = fs.fstatSync(descriptor);
    const bytes = Buffer.allocUnsafe(start.length + size + end.length);
    let length = bytes.write(start);
    for (let count = 1; count > 0; length += count)
      count = fs.readSync(descriptor, bytes, length, start.length + size - length, null);
    length += bytes.write(end, length);
    return bytes.toString(isAscii(bytes) ? "latin1" : "utf8", 0, length);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The compiler's script, if the cache lacks its code. */
let uncachedScript: Script | undefined;

function loadCompiler(): Module {
  const cachedData = readCached(CODE_FILE);
  const script = new Script(readCompiler(), { filename: compilerPath, cachedData });
  if (cachedData === undefined || script.cachedDataRejected) uncachedScript = script;
  const module = Object.assign(new Module(compilerPath), { filename: compilerPath, loaded: true });
  const run = script.runInThisContext() as (...args: unknown[]) => void;
  run(module, requireFromMorph, compilerPath, dirname(compilerPath));
  return module;
}

// Through the cache of `require`, it is shared with @ts-morph/common and with any other copy of this file in the process.
export const compiler = (requireFromMorph.cache[compilerPath] ??= loadCompiler()).exports as typeof ts;

/** The text of each file of the standard library, by its name. Loading them is slow. */
export function loadLibraryFiles(): Record<string, string> {
  const common = requireFromMorph(commonPath) as { getLibFiles(): { fileName: string; text: string }[] };
  return Object.fromEntries(common.getLibFiles().map(({ fileName, text }) => [fileName, text]));
}

/** Call it once the checker has run: V8 compiles a function on its first call, and only what is compiled is kept. */
export async function saveCompilerCode(): Promise<void> {
  const script = uncachedScript;
  uncachedScript = undefined;
  if (script) await writeCached(CODE_FILE, script.createCachedData());
}
