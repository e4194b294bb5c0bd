// The only stage that knows the compiler and TSDoc: annotated source in, specs and diagnostics out.
import { join } from "node:path";
import type { CommandSpec, TopicSpec } from "../../spec/types.js";
import { checkExamples } from "./check-examples.js";
import { Constants } from "./constants.js";
import { isFromLibrary } from "./declarations.js";
import { describeLocation, Diagnostics, type Diagnostic } from "./diagnostics.js";
import { listExports } from "./exports.js";
import { readExports, type SkippedFunction } from "./find-exports.js";
import { findFunctions } from "./find-functions.js";
import { findMethods } from "./find-methods.js";
import { saveCompilerCode } from "./load-compiler.js";
import { readProject, type ProjectSource } from "./open-project.js";
import { ClassReader } from "./read-classes.js";
import { readCommand, type DeclaredCommand } from "./read-command.js";
import { readSettings, type Settings } from "./read-settings.js";
import { readTsconfig } from "./read-tsconfig.js";
import type { Scope } from "./scope.js";
import { isStandardLibrary, saveLibrary } from "./standard-library.js";
import { reportTypeFaults } from "./type-faults.js";
import { ts } from "./typescript.js";

export interface Extraction {
  /** In the order of their ids. */
  readonly commands: readonly CommandSpec[];
  readonly topics: readonly TopicSpec[];
  readonly diagnostics: readonly Diagnostic[];
  /** Whether the commands are exported functions that carry no annotation. */
  readonly isUnannotated: boolean;
  /** The unannotated functions that cannot be commands. */
  readonly skipped: readonly SkippedFunction[];
  /** Every file that was read, the standard library's apart. */
  readonly filesRead: readonly string[];
  /** The program that was read, with all that the checker has worked out. */
  readonly program: ts.Program;
}

/** @param bin - The program's name, by which an example's command line is known. */
export async function extract(source: ProjectSource, bin: string): Promise<Extraction> {
  const { root, settingsFile = join(root, "package.json") } = source;
  const setup = new Diagnostics();
  const tsconfig = source.tsconfig === undefined ? undefined : readTsconfig(source.tsconfig, setup);
  const settings = readSettings(source.settings, settingsFile, setup);
  const { program, diagnostics, declared, topics, unannotated } = readProject(source, tsconfig, (each) =>
    readProgram(each, source, bin, settings),
  );
  const commands = (unannotated?.commands ?? declared.map(({ spec }) => spec)).sort(byId);
  for (const { spec, examples } of declared) await checkExamples(diagnostics, spec, examples, commands, bin);
  await saveCompilerCode();
  await saveLibrary();

  return {
    // Through JSON, so that what is undefined is absent, as it will be when read back.
    commands: JSON.parse(JSON.stringify(commands)) as CommandSpec[],
    topics,
    diagnostics: [...setup.all, ...diagnostics.all],
    isUnannotated: unannotated !== undefined,
    skipped: unannotated?.skipped.sort(byId) ?? [],
    filesRead: program
      .getSourceFiles()
      .map(({ fileName }) => fileName)
      .filter((name) => !isStandardLibrary(name) && !/\/node_modules\/(@types\/node|undici-types)\//.test(name))
      .concat(tsconfig?.files ?? [])
      .map((name) => ts.sys.realpath?.(name) ?? name),
    program,
  };
}

interface Reading extends Pick<Extraction, "program" | "topics"> {
  readonly diagnostics: Diagnostics;
  readonly declared: readonly DeclaredCommand[];
  readonly unannotated: ReturnType<typeof readExports> | undefined;
}

function readProgram(program: ts.Program, source: ProjectSource, bin: string, settings: Settings): Reading {
  const checker = program.getTypeChecker();
  const diagnostics = new Diagnostics();
  const scope: Scope = { checker, constants: new Constants(checker), diagnostics, root: source.root, isLenient: false };
  const declared: DeclaredCommand[] = [];
  const topics = new Map<string, TopicSpec>();

  // A declaration file has no decorators, and its doc tags were not meant for this build.
  const files = [...listFiles(program, source.files)].filter(
    (file) => !file.isDeclarationFile && !reportSyntaxErrors(scope, program, file),
  );
  const classes = new ClassReader(
    scope,
    program.getSourceFiles().filter((file) => !isFromLibrary(file)),
  );
  const context = { bin, settings, classes };
  for (const found of [findMethods(scope, files), ...files.map((file) => findFunctions(scope, file))]) {
    for (const command of found.commands) declared.push(readCommand(scope, command, context));
    for (const topic of found.topics) if (!topics.get(topic.id)?.summary) topics.set(topic.id, topic);
  }
  reportTypeFaults(
    scope,
    declared.map(({ spec, faults }) => ({ id: spec.id, faults })),
  );
  checkCommandNames(scope, declared);

  const hasNothing = declared.length === 0 && diagnostics.all.every(({ severity }) => severity !== "error");
  const file = source.unannotated && hasNothing ? program.getSourceFile(source.files[0] ?? "") : undefined;
  const unannotated = file && readExports(scope, file, context);
  return { program, diagnostics, declared, topics: unannotated ? [] : [...topics.values()].sort(byId), unannotated };
}

/** By code point: the locale's order differs between machines. */
function byId(a: { readonly id: string }, b: { readonly id: string }): number {
  return a.id < b.id ? -1 : Number(a.id > b.id);
}

/** The given files, and the author's files that they export from. */
function listFiles(program: ts.Program, paths: readonly string[]): Set<ts.SourceFile> {
  const files = new Set(paths.flatMap((path) => program.getSourceFile(path) ?? []));
  for (const file of files) {
    for (const declaration of listExports(program.getTypeChecker(), file).keys()) {
      const isValue = !ts.isInterfaceDeclaration(declaration) && !ts.isTypeAliasDeclaration(declaration);
      if (isValue && !isFromLibrary(declaration)) files.add(declaration.getSourceFile());
    }
  }
  return files;
}

function reportSyntaxErrors({ diagnostics }: Scope, program: ts.Program, file: ts.SourceFile): boolean {
  const [first] = program.getSyntacticDiagnostics(file);
  if (first)
    diagnostics.error(
      { file, offset: first.start },
      ts.flattenDiagnosticMessageText(first.messageText, " "),
      "Mend the syntax.",
    );
  return first !== undefined;
}

function checkCommandNames({ diagnostics }: Scope, commands: readonly DeclaredCommand[]): void {
  const [main, ...otherMains] = commands.filter(({ spec }) => spec.main);
  for (const { spec, location } of otherMains)
    diagnostics.error(
      location,
      `"${spec.id}" and "${main?.spec.id}" are both the main command.`,
      "Take the main option off one of them, or put it under a topic.",
    );
  const owners = new Map<string, DeclaredCommand>();
  for (const command of commands) {
    for (const id of [command.spec.id, ...command.spec.aliases]) {
      const owner = owners.get(id);
      if (owner === undefined) owners.set(id, command);
      else
        diagnostics.error(
          command.location,
          `The command "${id}" is also declared at ${describeLocation(owner.location)}.`,
          "Rename one of them, or put it under another topic.",
        );
    }
  }
}
