// `emitDecoratorMetadata`, on which NestJS, TypeORM and tsyringe rely. It needs types, so esbuild cannot do it.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { ts } from "../extract/typescript.js";
import type { Tsconfig } from "./tsconfig.js";

/**
 * Makes a function that compiles a file with TypeScript's own compiler, if the file has a decorator.
 *
 * @param parsed - A program whose files need not be parsed again.
 */
export function compileWithMetadata(
  parsed: ts.Program,
  own: Tsconfig["options"],
): (path: string) => string | undefined {
  const isOldTarget = /^es([356]|201\d|202[01])$/i.test(
    own.target ?? (/^node(next|\d)/i.test(own.module ?? "") ? "" : "es5"),
  );
  const options: ts.CompilerOptions = {
    ...parsed.getCompilerOptions(),
    // It decides whether `string | null` is recorded as String or as Object.
    strictNullChecks: own.strictNullChecks ?? own.strict ?? false,
    useDefineForClassFields: own.useDefineForClassFields ?? !isOldTarget,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    ...ONLY_JAVASCRIPT,
  };
  let program: ts.Program | undefined;
  return (path) => {
    if (!/\.[cm]?tsx?$/.test(path)) return undefined;
    const text = readFileSync(path, "utf8");
    if (!/(^|[(,{;}]|\bexport)\s*@[\w$(]/m.test(text)) return undefined;
    program ??= ts.createProgram(
      parsed.getSourceFiles().map(({ fileName }) => fileName),
      { ...options, noLib: true, lib: undefined },
      createHost(parsed),
    );
    const file = program.getSourceFile(path);
    let output: string | undefined;
    if (file) program.emit(file, (_name, code) => (output = code));
    // A file that no source imports by name, such as a worker's script, is compiled without its imports' types.
    return output ?? ts.transpileModule(text, { compilerOptions: options, fileName: path }).outputText;
  };
}

const ONLY_JAVASCRIPT: ts.CompilerOptions = {
  noCheck: true,
  noEmit: false,
  noEmitOnError: false,
  noEmitHelpers: false,
  importHelpers: false,
  composite: false,
  incremental: false,
  declaration: false,
  declarationMap: false,
  emitDeclarationOnly: false,
  rewriteRelativeImportExtensions: false,
  sourceMap: false,
  inlineSourceMap: true,
  outDir: undefined,
  outFile: undefined,
  sourceRoot: undefined,
  suppressOutputPathCheck: true,
  jsx: ts.JsxEmit.Preserve,
};

function createHost(parsed: ts.Program): ts.CompilerHost {
  const readFile = (path: string): string | undefined => (existsSync(path) ? readFileSync(path, "utf8") : undefined);
  return {
    readFile,
    fileExists: existsSync,
    realpath: realpathSync,
    getSourceFile: (path, version) =>
      parsed.getSourceFile(path) ?? ts.createSourceFile(path, readFile(path) ?? "", version),
    getDefaultLibFileName: () => "lib.d.ts",
    writeFile: () => undefined,
    getCurrentDirectory: () => parsed.getCurrentDirectory(),
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  };
}
