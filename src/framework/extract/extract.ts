// The only stage that knows ts-morph and TSDoc: annotated source in, specs and diagnostics out.
import { relative, sep } from "node:path";
import { ts } from "ts-morph";
import type { CommandSpec, TopicSpec } from "../spec/types.js";
import { checkExamples } from "./check-examples.js";
import { Constants } from "./constants.js";
import { describePlace, Diagnostics, type Diagnostic } from "./diagnostics.js";
import { findCommands } from "./find-commands.js";
import { openProject, type ProjectSource } from "./open-project.js";
import { readCommand, type PlacedCommand } from "./read-command.js";
import type { Scope } from "./scope.js";

export interface Extraction {
  /** In the order of their ids. */
  readonly commands: readonly CommandSpec[];
  readonly topics: readonly TopicSpec[];
  readonly diagnostics: readonly Diagnostic[];
  /** Every file that was read, the standard library's apart. */
  readonly filesRead: readonly string[];
}

/** @param bin - The program's name, by which an example's command line is known. */
export async function extract(source: ProjectSource, bin: string): Promise<Extraction> {
  const program = openProject(source);
  const checker = program.getTypeChecker();
  const scope: Scope = { checker, constants: new Constants(checker), diagnostics: new Diagnostics() };
  const placed: PlacedCommand[] = [];
  const topics = new Map<string, TopicSpec>();

  for (const file of listFiles(program, source.files)) {
    if (reportSyntaxErrors(scope, program, file)) continue;
    const found = findCommands(scope, file);
    const path = relative(source.root, file.fileName).replaceAll(sep, "/");
    for (const command of found.commands) placed.push(readCommand(scope, command, path, bin));
    for (const topic of found.topics) if (!topics.get(topic.id)?.summary) topics.set(topic.id, topic);
  }
  checkCommandNames(scope, placed);
  const commands = placed.map(({ spec }) => spec).sort(byId);
  for (const { spec, examples } of placed) await checkExamples(scope.diagnostics, spec, examples, commands, bin);

  return {
    // Through JSON, so that what is undefined is absent, as it will be when read back.
    commands: JSON.parse(JSON.stringify(commands)) as CommandSpec[],
    topics: [...topics.values()].sort(byId),
    diagnostics: scope.diagnostics.all,
    filesRead: program
      .getSourceFiles()
      .map(({ fileName }) => fileName)
      .filter((name) => !/^\/node_modules\/typescript\/|\/node_modules\/(@types\/node|undici-types)\//.test(name)),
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
    for (const { moduleSpecifier } of file.statements.filter(ts.isExportDeclaration)) {
      const target = moduleSpecifier && program.getTypeChecker().getSymbolAtLocation(moduleSpecifier)?.valueDeclaration;
      if (target && ts.isSourceFile(target) && !target.isDeclarationFile && !target.fileName.includes("/node_modules/"))
        files.add(target);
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

function checkCommandNames({ diagnostics }: Scope, commands: readonly PlacedCommand[]): void {
  const owners = new Map<string, PlacedCommand>();
  for (const command of commands) {
    for (const id of [command.spec.id, ...command.spec.aliases]) {
      const owner = owners.get(id);
      if (owner === undefined) owners.set(id, command);
      else
        diagnostics.error(
          command.place,
          `The command "${id}" is also declared at ${describePlace(owner.place)}.`,
          "Rename one of them, or put it under another topic.",
        );
    }
  }
}
