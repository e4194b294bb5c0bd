// Reads a tsconfig for the type checker. `findTsconfig` has chosen it.
import { dirname } from "node:path";
import type { Diagnostics } from "./diagnostics.js";
import { ts } from "./typescript.js";

/** The compiler's codes for an `extends` that leads nowhere. */
const MISSING_BASE = [5083, 6053];
/** The compiler's codes below this one are syntax errors. */
const FIRST_SEMANTIC_CODE = 2000;

export interface ParsedTsconfig {
  readonly options: ts.CompilerOptions;
  /** Every file that the options come from. */
  readonly files: readonly string[];
  /** The declaration files that it includes, which may declare globals that no file imports. It walks the project's folders. */
  listDeclarationFiles(): string[];
}

/** An option that this compiler does not know is passed over. */
export function readTsconfig(path: string, diagnostics: Diagnostics): ParsedTsconfig {
  const { sys } = ts;
  const file: ts.TsConfigSourceFile = ts.readJsonConfigFile(path, (name) => sys.readFile(name));
  const parse = (host: ts.ParseConfigHost): ts.ParsedCommandLine =>
    ts.parseJsonSourceFileConfigFileContent(file, host, dirname(path), undefined, path);
  const parsed = parse({ ...sys, readDirectory: () => [] });
  for (const { code, file: source = file, start = 0, messageText } of ts.getConfigFileParsingDiagnostics(parsed)) {
    const [location, cause] = [{ file: source, offset: start }, ts.flattenDiagnosticMessageText(messageText, " ")];
    if (code < FIRST_SEMANTIC_CODE) diagnostics.error(location, cause, "Mend the syntax.");
    else if (MISSING_BASE.includes(code)) diagnostics.warn(location, cause, "Its options are not used: install it.");
  }
  const output = `${dirname(path).replaceAll("\\", "/")}/dist/`;
  return {
    options: parsed.options,
    files: [path, ...(file.extendedSourceFiles ?? []).filter((name) => sys.fileExists(name))],
    listDeclarationFiles: () =>
      parse(sys).fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name) && !name.startsWith(output)),
  };
}
