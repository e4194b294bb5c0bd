// Finds the annotated methods of classes, their own and those that they inherit.
import { findDecorator } from "./annotations.js";
import { constructorTypeOf, findConstructor, hasModifier, listAncestors, needsArguments } from "./classes.js";
import { findTag, NO_DOC, readDoc, type Doc } from "./doc-comment.js";
import { listExports } from "./exports.js";
import { splitSummary, toCommandWords } from "./naming.js";
import type { Found, FoundCommand, Scope } from "./scope.js";
import { ts } from "./typescript.js";

interface Method {
  readonly member: ts.MethodDeclaration;
  readonly name: string;
  readonly isStatic: boolean;
  readonly doc: Doc;
  readonly options: ts.Expression | undefined;
}

export function findMethods(scope: Scope, files: readonly ts.SourceFile[]): Found {
  const { checker, diagnostics } = scope;
  const found: Found = { commands: [], topics: [] };
  const classes = files.flatMap((file) => file.statements.filter(ts.isClassDeclaration));
  const exportNameOf = (declaration: ts.ClassDeclaration): string | undefined =>
    listExports(checker, declaration.getSourceFile()).get(declaration);
  const takesArguments = (each: ts.ClassDeclaration): boolean =>
    needsArguments(checker, findConstructor(checker, each));
  // A base class has its commands only for its subclasses if it is not part of this build, if it is abstract, or if it
  // is the subclass that supplies the arguments of its constructor.
  const isOnlyBase = (base: ts.ClassDeclaration, subclass: ts.ClassDeclaration): boolean =>
    !classes.includes(base) ||
    exportNameOf(base) === undefined ||
    hasModifier(base, ts.ModifierFlags.Abstract) ||
    (takesArguments(base) && !takesArguments(subclass));
  const onlyBases = new Set(
    classes
      .filter(exportNameOf)
      .flatMap((subclass) => listAncestors(checker, subclass).filter((base) => isOnlyBase(base, subclass))),
  );

  for (const declaration of classes.filter((each) => !onlyBases.has(each))) {
    const exportName = exportNameOf(declaration);
    const ancestors = exportName === undefined ? [] : listAncestors(checker, declaration);
    // With no topic of its own, a subclass would give a command the name that its base class has already given it.
    const stop = readTopic(scope, declaration) ? -1 : ancestors.findIndex((base) => !onlyBases.has(base));
    const family = [declaration, ...ancestors.slice(0, stop < 0 ? undefined : stop)];
    const topic = family.map((each) => readTopic(scope, each)).find(Boolean);
    if (topic?.words.length) found.topics.push({ id: topic.words.join(" "), summary: topic.summary });

    const methods = family
      .flatMap((each) => listMethods(scope, each))
      .filter(
        ({ name, isStatic }, index, all) =>
          index === all.findIndex((other) => other.name === name && other.isStatic === isStatic),
      );
    const location = declaration.name ?? declaration;
    if (methods.length > 0 && exportName === undefined)
      diagnostics.error(location, "This class holds commands but is not exported.", 'Put "export" before it.');
    for (const method of methods) {
      const { member, name, isStatic, doc, options } = method;
      const signature = findSignature(checker, declaration, method);
      const target: FoundCommand["target"] = { exportName: exportName ?? "", method: { name, isStatic } };
      const [file, nameNode] = [declaration.getSourceFile(), member.name];
      if (signature)
        found.commands.push({
          file,
          nameNode,
          name,
          topic: topic?.words ?? [],
          signature,
          doc,
          options,
          target,
          owner: isStatic ? undefined : declaration,
        });
    }
  }
  return found;
}

function readTopic(scope: Scope, declaration: ts.ClassDeclaration): { words: string[]; summary: string } | undefined {
  const doc = readDoc(declaration);
  const argument = findDecorator(scope, declaration, "topic")?.arguments[0];
  const tag = findTag(doc, "topic");
  const location = argument ?? tag?.location;
  if (location === undefined) return undefined;
  const name = argument ? scope.constants.evaluate(argument) : tag?.words.join(" ");
  if (typeof name === "string")
    return { words: toCommandWords(scope, name, location), summary: splitSummary(doc.description).summary };
  const fix = "Write it as a string: the build reads source and never runs it.";
  scope.diagnostics.error(location, "The topic's name is not a constant.", fix);
  return undefined;
}

function listMethods(scope: Scope, { members }: ts.ClassDeclaration): Method[] {
  return members.flatMap((member) => {
    const decorator = findDecorator(scope, member, "command");
    const comments = member.getSourceFile().text.slice(member.pos, member.getStart());
    const own = decorator || /@command\b/.test(comments) ? readDoc(member) : NO_DOC;
    if (decorator === undefined && findTag(own, "command") === undefined) return [];
    if (!ts.isMethodDeclaration(member) || !(ts.isIdentifier(member.name) || ts.isStringLiteral(member.name))) {
      const cause = "Only a method with a plain name can be a command.";
      scope.diagnostics.error(member.name ?? member, cause, "Write it as name(...) { ... }.");
      return [];
    }
    const name = member.name.text;
    const isStatic = hasModifier(member, ts.ModifierFlags.Static);
    // A decorator stands on the implementation, and the doc comment of an overloaded method on its first signature.
    const doc = own === NO_DOC ? readDoc(members.find((other) => other.name?.getText() === name) ?? member) : own;
    return { member, name, isStatic, doc, options: decorator?.arguments[0] };
  });
}

/** An inherited method as the subclass has it: overridden, or with its type arguments filled in. */
function findSignature(
  checker: ts.TypeChecker,
  owner: ts.ClassDeclaration,
  { member, name, isStatic }: Method,
): ts.Signature | undefined {
  const type = isStatic ? constructorTypeOf(checker, owner) : checker.getTypeAtLocation(owner);
  const property = member.parent === owner ? undefined : type?.getProperty(name);
  const signatures = property ? checker.getTypeOfSymbol(property).getCallSignatures() : [];
  return signatures.length === 1 ? signatures[0] : checker.getSignatureFromDeclaration(member);
}
