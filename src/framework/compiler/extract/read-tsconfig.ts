import { dirname, resolve } from "node:path";
import type { Diagnostics } from "./diagnostics.js";
import { ts } from "./typescript.js";

/** The compiler's codes for an `extends` that leads nowhere. */
const MISSING_BASE = [5083, 6053];

export interface Tsconfig {
  readonly options: ts.CompilerOptions;
  /** Every file that the options come from. */
  readonly files: readonly string[];
  /** The declaration files that it includes, which may declare globals that no file imports. */
  listDeclarationFiles(): string[];
}

/**
 * An option that this compiler does not know is passed over.
 *
 * @param source - If the tsconfig leaves this file to one of its `references`, as Vite's does, that one is read.
 */
export function readTsconfig(path: string, source: string | undefined, diagnostics: Diagnostics): Tsconfig {
  const own = parseTsconfig(path, diagnostics);
  const family = new Map([[path, own]]);
  const includesSource = ({ listSources }: ParsedTsconfig): boolean =>
    listSources().some((each) => resolve(each) === source);
  let chosen = own;
  for (const each of own.references.length > 0 ? family.values() : []) {
    if (includesSource(each)) {
      chosen = each;
      break;
    }
    for (const next of each.references)
      if (!family.has(next) && ts.sys.fileExists(next)) family.set(next, parseTsconfig(next, diagnostics));
  }
  return {
    options: chosen.options,
    files: [...family.values()].flatMap(({ files }) => files),
    listDeclarationFiles: () =>
      chosen.listSources().filter((name) => /\.d\.[cm]?ts$/.test(name) && !isOutput(name, chosen.options)),
  };
}

function isOutput(path: string, { configFilePath }: ts.CompilerOptions): boolean {
  return typeof configFilePath === "string" && path.startsWith(`${dirname(configFilePath)}/dist/`);
}

interface ParsedTsconfig extends Pick<Tsconfig, "options" | "files"> {
  readonly references: readonly string[];
  /** It walks the project's folders. */
  readonly listSources: () => string[];
}

function parseTsconfig(path: string, diagnostics: Diagnostics): ParsedTsconfig {
  const { sys } = ts;
  const file: ts.TsConfigSourceFile = ts.readJsonConfigFile(path, (name) => sys.readFile(name));
  const parse = (host: ts.ParseConfigHost): ts.ParsedCommandLine =>
    ts.parseJsonSourceFileConfigFileContent(file, host, dirname(path), undefined, path);
  const parsed = parse({ ...sys, readDirectory: () => [] });
  for (const { code, file: source = file, start = 0, messageText } of ts.getConfigFileParsingDiagnostics(parsed)) {
    const [location, cause] = [{ file: source, offset: start }, ts.flattenDiagnosticMessageText(messageText, " ")];
    if (code < 2000) diagnostics.error(location, cause, "Mend the syntax.");
    else if (MISSING_BASE.includes(code)) diagnostics.warn(location, cause, "Its options are not used: install it.");
  }
  return {
    options: parsed.options,
    files: [path, ...(file.extendedSourceFiles ?? []).filter((name) => sys.fileExists(name))],
    references: (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath),
    listSources: () => parse(sys).fileNames,
  };
}
