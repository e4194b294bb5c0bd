import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { entryPoints, exceptions, RECORD } from "./record.js";

const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

test.each(Object.entries(entryPoints))("%s still exports the release's values", async (name, { values }) => {
  const module = await import(pathToFileURL(join(ROOT, manifest.exports[name.replace("mytool", ".")].default)).href);
  expect(Object.fromEntries(Object.keys(values).map((key) => [key, typeof module[key]]))).toEqual(values);
});

/** Users write these and mytool reads them, so they may come to accept more than they did. */
const INPUT_TYPE = /Options$|^(PromptAnswer|Records)$/;
const TYPES = join(RECORD, "types");
const toSpecifier = (path: string) => JSON.stringify(path.replace(/\.d\.ts$/, ".js"));

/** One line of TypeScript for each thing that must hold, with the check's name in a comment at its end. */
function writeChecks(): string[] {
  const lines = ["type Assignable<From extends To, To> = [From, To];"];
  for (const [index, [entry, { declarations, values }]] of Object.entries(entryPoints).entries()) {
    const path = join(RECORD, declarations);
    lines.push(
      `import type * as old${index} from ${toSpecifier(path)};`,
      `import type * as now${index} from "${entry}";`,
    );
    const exported = ts
      .createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest)
      .statements.filter(ts.isExportDeclaration)
      .flatMap(({ exportClause }) => (exportClause as ts.NamedExports).elements.map(({ name }) => name.text));
    for (const name of exported) {
      const check = (claim: string, from: string, to: string) =>
        lines.push(`type Check${lines.length} = Assignable<${from}, ${to}>; // ${entry} ${name} ${claim}`);
      if (name in values) {
        check("can be called", `typeof now${index}.${name}`, `typeof old${index}.${name}`);
        continue;
      }
      const typeArguments = /^(Weighted|WeightedClass|RunResult)$/.test(name) ? "<{ marker: 1 }>" : "";
      const [old, now] = [`old${index}.${name}${typeArguments}`, `now${index}.${name}${typeArguments}`];
      check("can be implemented", old, now);
      check("keeps its members", `keyof ${old}`, `keyof ${now}`);
      if (!INPUT_TYPE.test(name)) check("can be read", now, old);
    }
  }
  return lines;
}

/** Compiles the checks, the recorded program and the recorded plugin, where "mytool" means today's built package. */
function listTypeErrors(checks: string[]): { name: string; message: string }[] {
  const checksPath = join(import.meta.dirname, "checks.ts");
  const options: ts.CompilerOptions = {
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
    types: ["node"],
    typeRoots: [join(ROOT, "node_modules/@types")],
    strict: true,
    noImplicitOverride: true,
    skipLibCheck: true,
    paths: Object.fromEntries(
      Object.keys(entryPoints).map((name) => [name, [join(ROOT, manifest.exports[name.replace("mytool", ".")].types)]]),
    ),
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => {
    if (join(path) === checksPath) return checks.join("\n");
    const text = ts.sys.readFile(path);
    if (!join(path).startsWith(TYPES)) return text;
    // The release's declarations must refer to each other, and a private member would make two classes incomparable.
    return text?.replaceAll('from "mytool"', `from ${toSpecifier(join(TYPES, "index.d.ts"))}`).replace("#private;", "");
  };
  const sources = [checksPath, join(RECORD, "usage.ts"), ...ts.sys.readDirectory(join(RECORD, "plugin"), [".ts"])];
  return ts.getPreEmitDiagnostics(ts.createProgram(sources, options, host)).map(({ file, start, messageText }) => {
    const line = file?.getLineAndCharacterOfPosition(start ?? 0).line ?? 0;
    const place = `${file?.fileName.slice(RECORD.length + 1)}:${line + 1}`;
    const name = file && join(file.fileName) === checksPath ? checks[line]!.replace(/.*\/\/ /, "") : place;
    return { name, message: ts.flattenDiagnosticMessageText(messageText, "\n") };
  });
}

test("code written against the release's declarations compiles against today's", () => {
  // This check must fail. If it passes, the recorded declarations were not found, and every type in them is `any`.
  const control = "type Control = Assignable<old0.Progress, old0.Context>; // control";
  const errors = listTypeErrors([...writeChecks(), control]);
  const expected = ["control", ...exceptions.types.map(({ check }) => check)];
  expect(errors.filter(({ name }) => !expected.includes(name))).toEqual([]);
  expect(new Set(errors.map(({ name }) => name))).toEqual(new Set(expected));
});
