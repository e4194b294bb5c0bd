// TypeScript's standard library, which ts-morph carries inside a script. The files that builds need are cached apart.
import { loadLibraryFiles, readCached, writeCached } from "./load-compiler.js";
import { ts } from "./typescript.js";

/** The library is not on disk. These are the folders in which the compiler is told that it is. */
export const LIBRARY_FOLDERS = {
  whole: "/node_modules/typescript/lib",
  /** It lacks the globals that `BULKY_GLOBAL` matches. */
  small: "/node_modules/typescript/small",
} as const;

/** These are over half of the library's text, and few signatures name them. */
export const BULKY_GLOBAL = /^((Big)?(Int|Uint|Float)\d+(Clamped)?Array(Constructor)?|Intl|Atomics)$/;

/** The libraries for browsers are four fifths of all the text, and are seldom needed. */
const UNCACHED_LIBRARY = /^lib\.(dom|webworker)/;
const CACHE_FILE = "library";

/** By path. */
type Texts = Readonly<Record<string, string | undefined>>;

let cached = JSON.parse(readCached(CACHE_FILE)?.toString() ?? "null") as Texts | null;
let byName: Texts | undefined;

export function isStandardLibrary(path: string): boolean {
  return Object.values(LIBRARY_FOLDERS).some((folder) => path.startsWith(`${folder}/lib.`));
}

/** Until there is a cache, the small library is the whole one. */
export function readLibrary(path: string): string | undefined {
  return cached?.[path] ?? (byName ??= loadLibraryFiles())[path.slice(path.lastIndexOf("/") + 1)];
}

export async function saveLibrary(): Promise<void> {
  if (cached !== null) return;
  const files = Object.entries((byName ??= loadLibraryFiles())).filter(([name]) => !UNCACHED_LIBRARY.test(name));
  cached = Object.fromEntries(
    files.flatMap(([name, text = ""]) => [
      [`${LIBRARY_FOLDERS.whole}/${name}`, text],
      [`${LIBRARY_FOLDERS.small}/${name}`, dropBulkyGlobals(name, text)],
    ]),
  );
  await writeCached(CACHE_FILE, Buffer.from(JSON.stringify(cached)));
}

/** Every declaration of such a name goes, so that a signature which needs one makes the checker report it missing. */
function dropBulkyGlobals(name: string, text: string): string {
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  return file.statements.reduceRight((rest, statement) => {
    const declaration = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
    const isBulky = BULKY_GLOBAL.test((declaration as ts.NamedDeclaration).name?.getText(file) ?? "");
    return isBulky ? rest.slice(0, statement.getStart(file)) + rest.slice(statement.end) : rest;
  }, text);
}
