import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { ts } from "ts-morph";
import type { Diagnostics } from "./diagnostics.js";

/** The compiler's codes for an `extends` that leads nowhere. */
const MISSING_BASE = [5083, 6053];

/** The compiler options, and every file that they come from. An option that this compiler does not know is passed over. */
export function readTsconfig(path: string, diagnostics: Diagnostics): { options: ts.CompilerOptions; files: string[] } {
  const readFile = (name: string): string | undefined => (existsSync(name) ? readFileSync(name, "utf8") : undefined);
  const file: ts.TsConfigSourceFile = ts.readJsonConfigFile(path, readFile);
  const host = { readFile, fileExists: existsSync, readDirectory: () => [], useCaseSensitiveFileNames: true };
  const parsed = ts.parseJsonSourceFileConfigFileContent(file, host, dirname(path), undefined, path);
  const faults = ts.getConfigFileParsingDiagnostics(parsed);
  for (const { code, file: source = file, start = 0, messageText } of faults) {
    const [location, cause] = [{ file: source, offset: start }, ts.flattenDiagnosticMessageText(messageText, " ")];
    if (code < 2000) diagnostics.error(location, cause, "Mend the syntax.");
    else if (MISSING_BASE.includes(code)) diagnostics.warn(location, cause, "Its options are not used: install it.");
  }
  return { options: parsed.options, files: [path, ...(file.extendedSourceFiles ?? []).filter(existsSync)] };
}
