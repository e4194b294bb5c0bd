import { expect } from "vitest";
import { run } from "../../support/cli.js";

/** What Node 20 asks for: glibc 2.28, and the C++ libraries of GCC 8. */
const NEWEST: Record<string, string> = { GLIBC: "2.28", GLIBCXX: "3.4.25", CXXABI: "1.3.11", GCC: "7.0.0" };

/** The symbols that an addon imports, and that the oldest Linux which runs Node lacks. */
export function listTooNew(file: string): string[] {
  const { status, stdout, stderr } = run("readelf", ["--dyn-syms", "--wide", file]);
  expect(status, stderr).toBe(0);
  const imports = [...stdout.matchAll(/ UND (\S+@([A-Z]+)_([\d.]+))/g)];
  expect(imports.length).toBeGreaterThan(0);
  return imports
    .filter(([, , library, version]) => version!.localeCompare(NEWEST[library!] ?? "", "en", { numeric: true }) > 0)
    .map(([, symbol]) => symbol!);
}
