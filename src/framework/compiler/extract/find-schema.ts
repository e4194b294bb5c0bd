// Finds the Standard Schema that a type was inferred from, as in `z.infer<typeof Options>`. See https://standardschema.dev.
import type { ExportSpec } from "../../spec/types.js";
import { resolveSymbol } from "./constants.js";
import { isFromLibrary } from "./declarations.js";
import { exportDeclaration, exportExpression } from "./exports.js";
import type { Scope } from "./scope.js";
import { ts } from "./typescript.js";

export interface FoundSchema {
  readonly exported: ExportSpec;
  /** The expression that makes the schema, where the source has it. */
  readonly node: ts.Node | undefined;
  readonly input: ts.Type;
  readonly output: ts.Type;
}

/** Helpers and members that give a schema's output. One that gives its input asks for the value before the schema has run. */
const OUTPUT_HELPER = /^(infer|output|TypeOf|Infer|InferOutput|Output)$/;
const OUTPUT_MEMBER = /^(infer|inferOut|_output|_type)$/;
const MAX_DEPTH = 16;

/** The schema of a type that is its output and no more, through aliases and interfaces that add nothing. */
export function findSchema(scope: Scope, node: ts.Node | undefined, depth = 0): FoundSchema | undefined {
  if (node === undefined || depth > MAX_DEPTH) return undefined;
  return readInference(scope, node) ?? findSchema(scope, unwrap(scope.checker, node), depth + 1);
}

/** The schema of the items of an array or a stream. */
export function findItemSchema(scope: Scope, node: ts.Node | undefined, depth = 0): FoundSchema | undefined {
  if (node === undefined || depth > MAX_DEPTH) return undefined;
  if (ts.isArrayTypeNode(node)) return findSchema(scope, node.elementType);
  if (ts.isTypeReferenceNode(node) && /^(AsyncIterable|(Readonly)?Array)$/.test(node.typeName.getText()))
    return findSchema(scope, node.typeArguments?.[0]);
  return findItemSchema(scope, unwrap(scope.checker, node), depth + 1);
}

/** The one schema that an interface extends, or that an intersection holds, beside properties of its own. */
export function findBaseSchema(scope: Scope, node: ts.Node | undefined, depth = 0): FoundSchema | undefined {
  if (node === undefined || depth > MAX_DEPTH) return undefined;
  const parts = ts.isIntersectionTypeNode(node) ? node.types : listBases(node);
  const [only, ...others] = (parts ?? [unwrap(scope.checker, node)]).flatMap(
    (part) => findSchema(scope, part) ?? findBaseSchema(scope, part, depth + 1) ?? [],
  );
  return others.length === 0 ? only : undefined;
}

/** Whether a schema's output is any part of a type, its properties apart unless they are given as JSON. */
export function mentionsSchema(scope: Scope, root: ts.Node | undefined, entersProperties: boolean): boolean {
  const seen = new Set<ts.Node>();
  const visit = (node: ts.Node | undefined): boolean => {
    if (node === undefined || seen.has(node) || isFromLibrary(node)) return false;
    seen.add(node);
    if (ts.isTypeElement(node) && !entersProperties) return false;
    return (
      readInference(scope, node) !== undefined ||
      visit(findNamedType(scope.checker, node)) ||
      !!ts.forEachChild(node, visit)
    );
  };
  return visit(root);
}

function listBases(node: ts.Node): readonly ts.Node[] | undefined {
  return ts.isInterfaceDeclaration(node) ? node.heritageClauses?.[0]?.types : undefined;
}

/** The type that a node is another way to write. */
function unwrap(checker: ts.TypeChecker, node: ts.Node): ts.Node | undefined {
  if (ts.isParenthesizedTypeNode(node) || ts.isJSDocTypeExpression(node) || ts.isJSDocOptionalType(node))
    return node.type;
  if (ts.isTypeOperatorNode(node)) return node.operator === ts.SyntaxKind.ReadonlyKeyword ? node.type : undefined;
  if (ts.isTypeReferenceNode(node) && node.typeName.getText() === "Readonly") return node.typeArguments?.[0];
  const parts = ts.isUnionTypeNode(node)
    ? node.types.filter(({ kind }) => kind !== ts.SyntaxKind.UndefinedKeyword)
    : ts.isInterfaceDeclaration(node) && node.members.length === 0
      ? listBases(node)
      : [findNamedType(checker, node)];
  return parts?.length === 1 ? parts[0] : undefined;
}

function nameOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportTypeNode(node)) return node.qualifier;
  return ts.isTypeReferenceNode(node)
    ? node.typeName
    : ts.isExpressionWithTypeArguments(node)
      ? node.expression
      : undefined;
}

/** The definition of the alias or the interface that a node names. */
function findNamedType(checker: ts.TypeChecker, node: ts.Node): ts.Node | undefined {
  const name = nameOf(node);
  for (const declaration of (name && resolveSymbol(checker, name)?.declarations) ?? []) {
    if (ts.isTypeAliasDeclaration(declaration)) return declaration.type;
    if (ts.isJSDocTypedefTag(declaration)) return declaration.typeExpression;
    if (ts.isInterfaceDeclaration(declaration)) return declaration;
  }
  return undefined;
}

/** Reads `Helper<typeof S>`, `typeof S.infer` or `(typeof S)["infer"]`. */
function readInference(scope: Scope, node: ts.Node): FoundSchema | undefined {
  const { checker } = scope;
  if (ts.isTypeQueryNode(node))
    return ts.isQualifiedName(node.exprName) && OUTPUT_MEMBER.test(node.exprName.right.text)
      ? readSchema(scope, node.exprName.left)
      : undefined;
  if (ts.isIndexedAccessTypeNode(node)) {
    const object = ts.isParenthesizedTypeNode(node.objectType) ? node.objectType.type : node.objectType;
    const isOutput = OUTPUT_MEMBER.test(node.indexType.getText().slice(1, -1));
    return isOutput && ts.isTypeQueryNode(object) ? readSchema(scope, object.exprName) : undefined;
  }
  const name = nameOf(node);
  const written = name && (node as ts.NodeWithTypeArguments).typeArguments?.[0];
  const query = written && (findNamedType(checker, written) ?? written);
  if (name === undefined || query === undefined || !ts.isTypeQueryNode(query)) return undefined;
  const schema = readSchema(scope, query.exprName);
  const helper = resolveSymbol(checker, name)?.name ?? "";
  // An author's own helper is known by the type that it gives.
  const isOutput =
    OUTPUT_HELPER.test(helper) || (!/in(put)?$/i.test(helper) && checker.getTypeAtLocation(node) === schema?.output);
  return isOutput ? schema : undefined;
}

function readSchema(scope: Scope, name: ts.EntityName): FoundSchema | undefined {
  const { checker } = scope;
  const follow = (type: ts.Type | undefined, key: string): ts.Type | undefined => {
    const property = type && checker.getPropertyOfType(checker.getNonNullableType(type), key);
    return property && checker.getTypeOfSymbol(property);
  };
  const symbol = resolveSymbol(checker, name);
  const types = ["~standard", "types"].reduce(follow, symbol && checker.getTypeOfSymbol(symbol));
  const [input, output] = [follow(types, "input"), follow(types, "output")];
  const exported = input && findExport(scope, name, []);
  return exported && output && { exported, node: symbol?.valueDeclaration, input, output };
}

/** A package's schema is reached through the author's import of it. */
function findExport(scope: Scope, name: ts.EntityName, members: readonly string[]): ExportSpec | undefined {
  const declaration = resolveSymbol(scope.checker, name)?.valueDeclaration;
  if (declaration && !isFromLibrary(declaration)) {
    if (ts.isVariableDeclaration(declaration) && ts.isSourceFile(declaration.parent.parent.parent))
      return exportDeclaration(scope, declaration, members);
    if (ts.isClassDeclaration(declaration) && ts.isSourceFile(declaration.parent))
      return exportDeclaration(scope, declaration, members);
  }
  if (ts.isQualifiedName(name)) return findExport(scope, name.left, [name.right.text, ...members]);
  const [local] = scope.checker.getSymbolAtLocation(name)?.declarations ?? [];
  return local === undefined || isFromLibrary(name) || ts.isTypeOnlyImportDeclaration(local)
    ? undefined
    : exportExpression(scope, name.getSourceFile(), [name.text, ...members]);
}
