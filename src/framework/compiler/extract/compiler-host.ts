// Gives the type checker its files.
import { extname } from "node:path";
import { isStandardLibrary, LIBRARY_FOLDERS, readLibrary } from "./standard-library.js";
import { ts } from "./typescript.js";

/** The declaration files that this process has parsed, so that `build --watch` parses each again only when it changes. */
const declarationFiles = new Map<string, ts.SourceFile>();

/** Reads files from disk, each once, however many programs are made with it. */
export function createHost(root: string): ts.CompilerHost {
  const { sys } = ts;
  const files = new Map<string, ts.SourceFile | undefined>();
  const readFile = (path: string): string | undefined =>
    isStandardLibrary(path) ? readLibrary(path) : sys.readFile(path);
  return {
    getSourceFile(path, options) {
      if (!files.has(path)) files.set(path, parse(path, readFile(path), options));
      return files.get(path);
    },
    // Doc comments are read with TSDoc. The compiler needs them only where they hold types, in JavaScript.
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    ...locateLibrary("whole"),
    getCurrentDirectory: () => root,
    getCanonicalFileName: (path) => (sys.useCaseSensitiveFileNames ? path : path.toLowerCase()),
    useCaseSensitiveFileNames: () => sys.useCaseSensitiveFileNames,
    getNewLine: () => "\n",
    fileExists: (path) => sys.fileExists(path),
    directoryExists: (path) => sys.directoryExists(path),
    getDirectories: (path) => sys.getDirectories(path),
    realpath: (path) => sys.realpath?.(path) ?? path,
    readFile,
    writeFile: () => undefined,
  };
}

export function locateLibrary(
  size: keyof typeof LIBRARY_FOLDERS,
): Pick<ts.CompilerHost, "getDefaultLibLocation" | "getDefaultLibFileName"> {
  return {
    getDefaultLibLocation: () => LIBRARY_FOLDERS[size],
    getDefaultLibFileName: (options) => `${LIBRARY_FOLDERS[size]}/${ts.getDefaultLibFileName(options)}`,
  };
}

function parse(
  path: string,
  text: string | undefined,
  options: ts.ScriptTarget | ts.CreateSourceFileOptions,
): ts.SourceFile | undefined {
  if (text === undefined) return undefined;
  const known = declarationFiles.get(path);
  const format = typeof options === "object" ? options.impliedNodeFormat : undefined;
  if (known?.text === text && known.impliedNodeFormat === format) return known;
  // A script that starts with #! may have no extension.
  const kind = /^\.([cm]?[jt]sx?|json)$/.test(extname(path)) ? undefined : ts.ScriptKind.TS;
  const file = ts.createSourceFile(path, text, options, false, kind);
  if (file.isDeclarationFile) declarationFiles.set(path, file);
  return file;
}
