// Finds the annotated functions, methods and topics in a file.
import { ts } from "ts-morph";
import type { CallSpec, TopicSpec } from "../spec/types.js";
import { resolveSymbol } from "./constants.js";
import { findDocRanges, findTag, NO_DOC, parseDoc, readDoc, type Doc } from "./doc-comment.js";
import { splitSummary, toCommandWords } from "./naming.js";
import type { Scope } from "./scope.js";

export interface FoundCommand {
  /** The name in the source: where diagnostics point, and the command's default name. */
  readonly nameNode: ts.Node;
  readonly name: string;
  readonly topic: readonly string[];
  readonly signature: ts.Signature;
  readonly doc: Doc;
  /** The argument of `command(...)`. */
  readonly options: ts.Expression | undefined;
  readonly target: Pick<CallSpec, "exportName" | "method">;
}

export function findCommands(scope: Scope, file: ts.SourceFile): { commands: FoundCommand[]; topics: TopicSpec[] } {
  return new CommandFinder(scope, file).find();
}

class CommandFinder {
  readonly #commands: FoundCommand[] = [];
  readonly #topics: TopicSpec[] = [];
  readonly #exportNames = new Map<ts.Declaration, string>();
  /** By function, the call `command({ ... })(theFunction)`. */
  readonly #applied = new Map<ts.Symbol | undefined, ts.CallExpression>();

  constructor(
    private readonly scope: Scope,
    private readonly file: ts.SourceFile,
  ) {}

  find(): { commands: FoundCommand[]; topics: TopicSpec[] } {
    const { checker, diagnostics } = this.scope;
    const module = checker.getSymbolAtLocation(this.file);
    for (const exported of module ? checker.getExportsOfModule(module) : []) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      for (const declaration of symbol.declarations ?? []) this.#exportNames.set(declaration, exported.name);
    }
    for (const statement of this.file.statements) {
      const call =
        ts.isExpressionStatement(statement) && ts.isCallExpression(statement.expression)
          ? statement.expression
          : undefined;
      const inner = call && this.#asAnnotation(call.expression, "command");
      if (inner && call.arguments[0]) this.#applied.set(resolveSymbol(checker, call.arguments[0]), inner);
    }
    for (const statement of this.file.statements) this.#visit(statement);
    for (const call of this.#applied.values()) {
      diagnostics.error(
        call,
        "These options are for a function that is not a command of this file.",
        "Add the @command tag to its doc comment, and keep both in one file.",
      );
    }
    return { commands: this.#commands, topics: this.#topics };
  }

  #visit(statement: ts.Statement): void {
    const ranges = findDocRanges(statement).filter(({ pos, end }) =>
      /@(command|topic)\b/.test(this.file.text.slice(pos, end)),
    );
    const docs = ranges.map((range) => parseDoc(this.file, range));
    if (ts.isClassDeclaration(statement)) return this.#visitClass(statement, docs);
    for (const doc of docs) {
      const topic = findTag(doc, "topic");
      const words = topic ? toCommandWords(this.scope, topic.words.join(" "), topic.place) : [];
      const tag = findTag(doc, "command");
      if (tag === undefined) this.#addTopic(words, doc);
      else if (ts.isFunctionDeclaration(statement)) this.#addFunction(statement, words, doc);
      else if (ts.isVariableStatement(statement) && statement.declarationList.declarations[0])
        this.#addFunction(statement.declarationList.declarations[0], words, doc);
      else
        this.scope.diagnostics.error(
          tag.place,
          "@command is not on a function.",
          "Put the comment directly above an exported, named function.",
        );
    }
    if (ts.isModuleDeclaration(statement) && /@command\b/.test(statement.getText())) {
      this.scope.diagnostics.error(
        statement.name,
        "A command cannot be inside a namespace.",
        "Export it from the top of the file.",
      );
    }
  }

  #addTopic(words: readonly string[], doc: Doc): void {
    if (words.length > 0) this.#topics.push({ id: words.join(" "), summary: splitSummary(doc.description).summary });
  }

  #addFunction(declaration: ts.FunctionDeclaration | ts.VariableDeclaration, topic: readonly string[], doc: Doc): void {
    const { checker, diagnostics } = this.scope;
    const nameNode = declaration.name ?? declaration;
    const symbol = declaration.name && checker.getSymbolAtLocation(declaration.name);
    const options = this.#applied.get(symbol)?.arguments[0];
    this.#applied.delete(symbol);
    const name = declaration.name?.getText() ?? "";
    const exportName = this.#exportNames.get(declaration);
    const signature = ts.isFunctionDeclaration(declaration)
      ? checker.getSignatureFromDeclaration(declaration)
      : checker.getTypeAtLocation(declaration).getCallSignatures()[0];
    if (signature === undefined)
      diagnostics.error(nameNode, `"${name}" is tagged @command but is not a function.`, "Move the tag to a function.");
    else if (exportName === undefined)
      diagnostics.error(nameNode, `"${name}" is a command but is not exported.`, 'Put "export" before it.');
    else this.#commands.push({ nameNode, name, topic, signature, doc, options, target: { exportName } });
  }

  #visitClass(declaration: ts.ClassDeclaration, docs: readonly Doc[]): void {
    const { checker, constants, diagnostics } = this.scope;
    for (const doc of docs) this.#addTopic(findTag(doc, "topic")?.words ?? [], doc);
    const argument = this.#findDecorator(declaration, "topic")?.arguments[0];
    const tag = argument ? undefined : findTag(readDoc(declaration), "topic");
    const topicName = argument ? constants.evaluate(argument) : tag?.words.join(" ");
    const place = argument ?? tag?.place ?? declaration;
    if (argument && typeof topicName !== "string")
      diagnostics.error(
        place,
        "The topic's name is not a constant.",
        "Write it as a string: the build reads source and never runs it.",
      );
    const topic = typeof topicName === "string" ? toCommandWords(this.scope, topicName, place) : [];
    if (argument) this.#addTopic(topic, readDoc(declaration));

    for (const member of declaration.members) {
      const decorator = this.#findDecorator(member, "command");
      const own =
        decorator || /@command\b/.test(this.file.text.slice(member.pos, member.getStart())) ? readDoc(member) : NO_DOC;
      if (decorator === undefined && findTag(own, "command") === undefined) continue;
      const signature = ts.isMethodDeclaration(member) ? checker.getSignatureFromDeclaration(member) : undefined;
      if (
        signature === undefined ||
        !member.name ||
        !(ts.isIdentifier(member.name) || ts.isStringLiteral(member.name))
      ) {
        diagnostics.error(
          member.name ?? member,
          "Only a method with a plain name can be a command.",
          "Write it as name(...) { ... }.",
        );
        continue;
      }
      const name = member.name.text;
      const isStatic = (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
      const exportName = this.#checkClass(declaration, isStatic);
      // A decorator stands on the implementation, and the doc comment of an overloaded method on its first signature.
      const doc =
        own === NO_DOC ? readDoc(declaration.members.find((other) => other.name?.getText() === name) ?? member) : own;
      this.#commands.push({
        nameNode: member.name,
        name,
        topic,
        signature,
        doc,
        options: decorator?.arguments[0],
        target: { exportName, method: { name, isStatic } },
      });
    }
  }

  /** Gives the name under which the class is exported. */
  #checkClass(declaration: ts.ClassDeclaration, isStatic: boolean): string {
    const { checker, diagnostics } = this.scope;
    const place = declaration.name ?? declaration;
    const exportName = this.#exportNames.get(declaration);
    if (exportName === undefined)
      diagnostics.error(place, "This class holds commands but is not exported.", 'Put "export" before it.');
    const symbol = checker.getTypeAtLocation(declaration).getSymbol();
    const constructors = symbol ? checker.getTypeOfSymbol(symbol).getConstructSignatures() : [];
    const needsArguments = (signature: ts.Signature): boolean =>
      signature.declaration?.parameters.some(
        (parameter) =>
          ts.isParameter(parameter) && !parameter.dotDotDotToken && !checker.isOptionalParameter(parameter),
      ) ?? false;
    if (
      !isStatic &&
      (constructors.every(needsArguments) || ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Abstract)
    ) {
      diagnostics.error(
        place,
        "mytool cannot make an instance of this class to call its commands.",
        "Give it a constructor that needs no arguments, or make the commands static.",
      );
    }
    return exportName ?? "";
  }

  #findDecorator(node: ts.Node, name: "command" | "topic"): ts.CallExpression | undefined {
    for (const { expression } of (ts.canHaveDecorators(node) && ts.getDecorators(node)) || []) {
      const call = this.#asAnnotation(expression, name);
      if (call) return call;
      const callee = ts.isCallExpression(expression) ? expression.expression : expression;
      if (this.#isOurs(callee, name))
        this.scope.diagnostics.error(
          expression,
          `@${name} must be called.`,
          `Write @${name}(${name === "topic" ? '"name"' : ""}).`,
        );
      else if (callee.getText() === name && !resolveSymbol(this.scope.checker, callee)?.declarations) {
        this.scope.diagnostics.error(expression, `@${name} is not imported.`, `Add: import { ${name} } from "mytool";`);
      }
    }
    return undefined;
  }

  #asAnnotation(node: ts.Expression, name: string): ts.CallExpression | undefined {
    return ts.isCallExpression(node) && this.#isOurs(node.expression, name) ? node : undefined;
  }

  /** Goes by where the name is declared, so a renamed or re-exported import counts, and another library's `command` does not. */
  #isOurs(node: ts.Node, name: string): boolean {
    const symbol = resolveSymbol(this.scope.checker, node);
    return (
      symbol?.name === name &&
      /\/annotations\/decorators(\.d)?\.ts$/.test(symbol.valueDeclaration?.getSourceFile().fileName ?? "")
    );
  }
}
