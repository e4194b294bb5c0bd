// Runs the type checker. Only a build that cannot reuse an earlier reading imports this file.
import { join, relative, resolve } from "node:path";
import { ts } from "../extract/typescript.js";
import { CommandError, UsageError } from "../../api/errors.js";
import { countOf } from "../../util/units.js";
import { compileWithMetadata } from "../emit/decorator-metadata.js";
import { isInstalled, splitSpecifier } from "../emit/paths.js";
import type { Tsconfig } from "../emit/tsconfig.js";
import { SourceError, type Diagnostic } from "../extract/diagnostics.js";
import { extract, type Extraction } from "../extract/extract.js";
import type { ProjectSource } from "../extract/open-project.js";
import { mayDeclare, type Body, type Outline } from "./body-edits.js";

export interface SourceOrPackage extends ProjectSource {
  /** In place of `files`: a package that is installed in `root`, whose type declarations are read. */
  readonly packageName?: string;
}

/** What a build needs from the type checker. It is plain JSON, so that it can be cached. */
export interface Reading extends Pick<Extraction, "commands" | "topics" | "skipped" | "isUnannotated" | "filesRead"> {
  /** Each with its file's absolute path. */
  readonly warnings: readonly Diagnostic[];
  /** Of the author's sources, by absolute path. */
  readonly outlines: Readonly<Record<string, Outline>>;
}

export interface FreshReading {
  readonly reading: Reading;
  /** Set where the type checker must compile the sources too. */
  readonly precompile?: ((path: string) => string | undefined) | undefined;
}

/** Extracts the specs, and fails with every error at once. */
export async function readSources(
  { packageName, ...source }: SourceOrPackage,
  bin: string,
  tsconfig: Tsconfig | undefined,
  warn: (diagnostic: Diagnostic) => void,
): Promise<FreshReading> {
  const files = packageName === undefined ? source.files : [findDeclarations(packageName, source.root)];
  const { topics, skipped, isUnannotated, filesRead, diagnostics, program, ...found } = await extract(
    { ...source, files },
    bin,
  );
  const commands = found.commands.map((spec) => ({
    ...spec,
    call: { ...spec.call, source: packageName ?? spec.call.source },
  }));
  const warnings = diagnostics
    .filter(({ severity }) => severity === "warning")
    .map((warning) => ({ ...warning, file: resolve(warning.file) }));
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) {
    warnings.forEach(warn);
    const lines = errors.map(
      ({ file, line, column, cause, fix }) =>
        `${relative(".", file)}:${line}:${column}: error: ${cause}\n  fix: ${fix}`,
    );
    const message = [`The source has ${countOf(errors.length, "error")}.`, ...lines].join("\n");
    throw new SourceError(
      message,
      filesRead.filter((path) => !isInstalled(path)),
    );
  }
  const outlines = program
    .getSourceFiles()
    .filter(({ isDeclarationFile, fileName }) => !isDeclarationFile && !isInstalled(fileName))
    .map(
      (file) =>
        [resolve(file.fileName), { text: file.text, bodies: findBodies(program.getTypeChecker(), file) }] as const,
    );
  const { emitDecoratorMetadata, experimentalDecorators } = tsconfig?.options ?? {};
  return {
    reading: {
      commands,
      topics,
      skipped,
      isUnannotated,
      filesRead: filesRead.map((path) => resolve(path)),
      warnings,
      outlines: Object.fromEntries(outlines),
    },
    precompile:
      tsconfig && emitDecoratorMetadata && experimentalDecorators
        ? compileWithMetadata(program, tsconfig.options)
        : undefined,
  };
}

/** The package's own type declarations, or those of its `@types` package. */
function findDeclarations(specifier: string, root: string): string {
  const options = {
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    module: ts.ModuleKind.Preserve,
    customConditions: ["node"],
  };
  const found = ts.resolveModuleName(specifier, join(root, "index.ts"), options, ts.sys).resolvedModule
    ?.resolvedFileName;
  if (found !== undefined && /\.[cm]?tsx?$/.test(found)) return found;
  const [name, subpath] = splitSpecifier(specifier);
  if (found === undefined && subpath !== "") throw new UsageError(`The package ${name} has no module ${specifier}.`);
  const types = `@types/${name.replace(/^@(.*)\//, "$1__")}`;
  throw new CommandError(
    `${specifier} has no type declarations. If there are any, "npm install --save-dev ${types}" adds them.`,
    {
      code: "BUILD_FAILED",
    },
  );
}

/** The outermost function bodies on which the specs do not depend. */
function findBodies(checker: ts.TypeChecker, file: ts.SourceFile): Body[] {
  const bodies: Body[] = [];
  const visit = (node: ts.Node): void => {
    if (!ts.isFunctionLike(node)) return ts.forEachChild(node, visit);
    for (const modifier of (node as ts.MethodDeclaration).modifiers ?? []) visit(modifier);
    const { body } = node as ts.FunctionLikeDeclaration;
    if (body === undefined || isInferredFrom(checker, node)) return;
    const isBlock = ts.isBlock(body);
    const [start, end] = [body.getStart(file) + Number(isBlock), body.end - Number(isBlock)];
    if (!mayDeclare(file.fileName, file.text.slice(start, end))) bodies.push({ start, end, isBlock });
  };
  visit(file);
  return bodies;
}

/** The checker infers a return type only when something asks for it, and then keeps it on the signature. */
function isInferredFrom(checker: ts.TypeChecker, node: ts.SignatureDeclaration): boolean {
  if (ts.isConstructorDeclaration(node))
    return node.parent.members.some(
      (member) => ts.isPropertyDeclaration(member) && !member.type && !member.initializer,
    );
  if (node.type !== undefined) return false;
  if (ts.isGetAccessorDeclaration(node)) return true;
  const signature = checker.getSignatureFromDeclaration(node) as
    { resolvedReturnType?: unknown; resolvedTypePredicate?: unknown } | undefined;
  return signature === undefined || (signature.resolvedReturnType ?? signature.resolvedTypePredicate) !== undefined;
}
