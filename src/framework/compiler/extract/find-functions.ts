// Finds the functions that are tagged `@command`, and the topics that doc comments describe.
import { findDecorator, isAnnotationCall } from "./annotations.js";
import { resolveSymbol } from "./constants.js";
import { findDocRanges, findTag, parseDoc, type Doc } from "./doc-comment.js";
import { reportMistypedTags } from "./doc-tags.js";
import { listExports } from "./exports.js";
import { splitSummary, toCommandWords } from "./naming.js";
import type { Found, Scope } from "./scope.js";
import { ts } from "./typescript.js";

export function findFunctions(scope: Scope, file: ts.SourceFile): Found {
  const { checker, diagnostics } = scope;
  const found: Found = { commands: [], topics: [] };
  const exportNames = listExports(checker, file);
  const applied = findAppliedOptions(checker, file);

  const add = (declaration: NamedFunction, topic: string[], doc: Doc): void => {
    const nameNode = declaration.name ?? declaration;
    const symbol = declaration.name && checker.getSymbolAtLocation(declaration.name);
    const options = applied.get(symbol)?.arguments[0];
    applied.delete(symbol);
    const name = declaration.name?.getText() ?? "";
    const exportName = ts.isPropertyAccessExpression(declaration) ? name : exportNames.get(declaration);
    const signature = findSignature(checker, declaration);
    if (signature === undefined)
      diagnostics.error(nameNode, `"${name}" is tagged @command but is not a function.`, "Move the tag to a function.");
    else if (exportName === undefined)
      diagnostics.error(nameNode, `"${name}" is a command but is not exported.`, 'Put "export" before it.');
    else found.commands.push({ file, nameNode, name, topic, signature, doc, options, target: { exportName } });
  };

  for (const statement of file.statements) {
    const declaration = findDeclaration(statement);
    for (const doc of readTaggedDocs(statement)) {
      const topic = findTag(doc, "topic");
      const words = topic ? toCommandWords(scope, topic.words.join(" "), topic.location) : [];
      const tag = findTag(doc, "command");
      if (tag === undefined) {
        if (declaration) reportMistypedTags(diagnostics, doc, "command");
        if (words.length > 0)
          found.topics.push({ id: words.join(" "), summary: splitSummary(doc.description).summary });
      } else if (declaration) {
        add(declaration, words, doc);
      } else {
        const fix = "Put the comment directly above an exported, named function, or a method.";
        diagnostics.error(tag.location, "@command is not on a function.", fix);
      }
    }
    if (!ts.isClassDeclaration(statement) && /@command\b/.test(statement.getText())) reportNested(scope, statement);
  }
  for (const call of applied.values()) {
    diagnostics.error(
      call,
      "These options are for a function that is not a command of this file.",
      "Add the @command tag to its doc comment, and keep both in one file.",
    );
  }
  return found;
}

/** CommonJS declares one by assigning to `exports.name`. */
type NamedFunction = ts.FunctionDeclaration | ts.VariableDeclaration | ts.PropertyAccessExpression;

function findDeclaration(statement: ts.Statement): NamedFunction | undefined {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations[0];
  if (ts.isFunctionDeclaration(statement)) return statement;
  const target =
    ts.isExpressionStatement(statement) && ts.isBinaryExpression(statement.expression)
      ? statement.expression.left
      : statement;
  return ts.isPropertyAccessExpression(target) && /^(module\.)?exports$/.test(target.expression.getText())
    ? target
    : undefined;
}

/** By function, the call `command({ ... })` in `command({ ... })(theFunction)`. */
function findAppliedOptions(
  checker: ts.TypeChecker,
  file: ts.SourceFile,
): Map<ts.Symbol | undefined, ts.CallExpression> {
  const applied = new Map<ts.Symbol | undefined, ts.CallExpression>();
  for (const { expression: call } of file.statements.filter(ts.isExpressionStatement)) {
    if (ts.isCallExpression(call) && call.arguments[0] && isAnnotationCall(checker, call.expression, "command"))
      applied.set(resolveSymbol(checker, call.arguments[0]), call.expression);
  }
  return applied;
}

function readTaggedDocs(node: ts.Node): Doc[] {
  const file = node.getSourceFile();
  return findDocRanges(node)
    .filter(({ pos, end }) => /@([cC]o?m|topic\b)/.test(file.text.slice(pos, end)))
    .map((range) => parseDoc(file, range));
}

/** In `const greet: Handler = (name = "you") => ...` the function's own signature has the defaults. */
function findSignature(checker: ts.TypeChecker, declaration: NamedFunction): ts.Signature | undefined {
  const written = ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
  return written && ts.isFunctionLike(written)
    ? checker.getSignatureFromDeclaration(written)
    : checker.getTypeAtLocation(declaration).getCallSignatures()[0];
}

/** A command in a namespace, an object or a function cannot be reached, and would otherwise go missing without a word. */
function reportNested(scope: Scope, parent: ts.Node): void {
  ts.forEachChild(parent, (node) => {
    const isTagged =
      (ts.isStatement(node) || ts.isObjectLiteralElement(node) || ts.isClassElement(node)) &&
      readTaggedDocs(node).some((doc) => findTag(doc, "command"));
    if (isTagged || findDecorator(scope, node, "command"))
      scope.diagnostics.error(
        node,
        "A command cannot be inside a namespace, an object, a function or a class expression.",
        "Export the function or its class from the top of the file.",
      );
    else reportNested(scope, node);
  });
}
