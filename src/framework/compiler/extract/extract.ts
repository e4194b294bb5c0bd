// The only stage that knows ts-morph and TSDoc: annotated source in, specs and diagnostics out.
import { join } from "node:path";
import { ts } from "ts-morph";
import type { CommandSpec, TopicSpec } from "../../spec/types.js";
import { checkExamples } from "./check-examples.js";
import { Constants } from "./constants.js";
import { isFromLibrary } from "./declarations.js";
import { describeLocation, Diagnostics, type Diagnostic } from "./diagnostics.js";
import { listExports } from "./exports.js";
import { findFunctions } from "./find-functions.js";
import { findMethods } from "./find-methods.js";
import { openProject, type ProjectSource } from "./open-project.js";
import { ClassReader } from "./read-classes.js";
import { readCommand, type DeclaredCommand } from "./read-command.js";
import { readSettings } from "./read-settings.js";
import { readTsconfig } from "./read-tsconfig.js";
import type { Scope } from "./scope.js";
import { reportTypeFaults } from "./type-faults.js";

export interface Extraction {
  /** In the order of their ids. */
  readonly commands: readonly CommandSpec[];
  readonly topics: readonly TopicSpec[];
  readonly diagnostics: readonly Diagnostic[];
  /** Whether the commands are exported functions that carry no annotation. */
  readonly isUnannotated: boolean;
  /** The unannotated functions that cannot be commands. Each reason is a sentence. */
  readonly skipped: readonly { readonly id: string; readonly reason: string }[];
  /** Every file that was read, the standard library's apart. */
  readonly filesRead: readonly string[];
  /** The program that was read, with all that the checker has worked out. */
  readonly program: ts.Program;
}

/** @param bin - The program's name, by which an example's command line is known. */
export async function extract(source: ProjectSource, bin: string): Promise<Extraction> {
  const diagnostics = new Diagnostics();
  const tsconfig = source.tsconfig === undefined ? undefined : readTsconfig(source.tsconfig, diagnostics);
  const program = openProject(source, tsconfig?.options ?? {});
  const checker = program.getTypeChecker();
  const scope: Scope = { checker, constants: new Constants(checker), diagnostics, root: source.root, isLenient: false };
  const declared: DeclaredCommand[] = [];
  const topics = new Map<string, TopicSpec>();

  const files = [...listFiles(program, source.files)].filter((file) => !reportSyntaxErrors(scope, program, file));
  const settings = readSettings(source.settings, source.settingsFile ?? join(source.root, "package.json"), diagnostics);
  const classes = new ClassReader(
    scope,
    program.getSourceFiles().filter((file) => !isFromLibrary(file)),
  );
  for (const found of [findMethods(scope, files), ...files.map((file) => findFunctions(scope, file))]) {
    for (const command of found.commands) declared.push(readCommand(scope, command, { bin, settings, classes }));
    for (const topic of found.topics) if (!topics.get(topic.id)?.summary) topics.set(topic.id, topic);
  }
  reportTypeFaults(
    checker,
    diagnostics,
    declared.map(({ spec, faults }) => ({ id: spec.id, faults })),
  );
  checkCommandNames(scope, declared);
  const commands = declared.map(({ spec }) => spec).sort(byId);
  for (const { spec, examples } of declared) await checkExamples(diagnostics, spec, examples, commands, bin);

  return {
    // Through JSON, so that what is undefined is absent, as it will be when read back.
    commands: JSON.parse(JSON.stringify(commands)) as CommandSpec[],
    topics: [...topics.values()].sort(byId),
    diagnostics: diagnostics.all,
    isUnannotated: false,
    skipped: [],
    program,
    filesRead: program
      .getSourceFiles()
      .map(({ fileName }) => fileName)
      .filter((name) => !/^\/node_modules\/typescript\/|\/node_modules\/(@types\/node|undici-types)\//.test(name))
      .concat(tsconfig?.files ?? []),
  };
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
