// A parameter, or a property inside one, with all that the source says about it.
import { allowsUndefined, isDataObject, isOptionalProperty, listProperties, splitUnion } from "./classify-type.js";
import { NO_DOC, readDoc, toPlainText, type Doc } from "./doc-comment.js";
import type { FoundSchema } from "./find-schema.js";
import type { Scope } from "./scope.js";
import { ts } from "./typescript.js";

export interface Declaration {
  /** Its own name. A destructured parameter has none. */
  readonly name: string | undefined;
  readonly type: ts.Type;
  /** Where diagnostics point: always in the author's own source. */
  readonly location: ts.Node;
  /** Declared by a library, so the author can change neither its type nor its doc. */
  readonly isFromLibrary: boolean;
  readonly isOptional: boolean;
  readonly isRest: boolean;
  /** The rest parameter that it was taken out of. */
  readonly restName?: string;
  readonly doc: Doc;
  /** The type as written. */
  readonly written: ts.Node | undefined;
  /** Its own annotation, where `written` may be that of the object around it. */
  readonly typeNode: ts.Node | undefined;
  /** Set where the value is the input of a Standard Schema, or a part of one. */
  readonly schema?: {
    readonly output: ts.Type | undefined;
    /** The expression that makes the schema. */
    readonly node: ts.Node | undefined;
    /** The schema, and the value's `type`, are those of each item of an array or a stream. */
    readonly isOfItems?: "array" | "stream";
    /** The properties that the author's type has beside the schema's. */
    readonly ownKeys?: readonly string[];
    /** The schema does not run when the value is absent, so its default does not apply. */
    readonly ignoresDefault?: boolean;
  };
  /** For a property that a type such as `Partial<Options>` has taken from a schema's output: the schema of that property. */
  readonly pickedSchema?: FoundSchema;
  readonly pattern: ts.ObjectBindingPattern | undefined;
  /** The default that JavaScript applies when the value is undefined. */
  readonly ownDefault: ts.Node | undefined;
  /** Its value in the default of an object around it, which is lost once that object is passed. */
  readonly outerDefault: ts.Node | undefined;
}

export type PropertyDeclaration = Declaration & { readonly name: string };

export function isFromLibrary(node: ts.Node | undefined): boolean {
  const file = node?.getSourceFile();
  return file !== undefined && (file.fileName.includes("/node_modules/") || file.isDeclarationFile);
}

export function listParameterDeclarations(
  { checker, isLenient }: Scope,
  signature: ts.Signature,
  fallback: ts.Node,
): Declaration[] {
  return signature.parameters.flatMap((symbol) => {
    const declaration =
      symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration) ? symbol.valueDeclaration : undefined;
    const type = checker.getTypeOfSymbol(symbol);
    const declared = declareParameter(symbol.name, type, declaration, fallback);
    // A library writes `list: T[] | undefined` to be tolerant. Were that optional, the next parameter would take its word.
    const isPassed = isLenient && declaration && !declared.isRest && !checker.isOptionalParameter(declaration);
    const parameter = isPassed && !declaration.initializer ? { ...declared, isOptional: false } : declared;
    return (parameter.isRest && listWrappedParameters(checker, parameter)) || parameter;
  });
}

/** `...args: Parameters<typeof other>`, which is also what a wrapper such as `retry(other)` has, is those parameters. */
function listWrappedParameters(checker: ts.TypeChecker, rest: Declaration): Declaration[] | undefined {
  if (!checker.isTupleType(rest.type)) return undefined;
  const tuple = rest.type as ts.TupleTypeReference;
  const { labeledElementDeclarations: declarations = [], combinedFlags, elementFlags } = tuple.target;
  // A destructured parameter gives its element no label, so it is found from one that does.
  const at = declarations.findIndex(Boolean);
  const labelled = declarations[at];
  if (labelled === undefined || !ts.isParameter(labelled)) return undefined;
  const { parameters } = labelled.parent;
  const wrapped = checker.getTypeArguments(tuple).flatMap((type, index) => {
    const declaration = declarations[index] ?? parameters[parameters.indexOf(labelled) - at + index];
    if (declaration === undefined || !ts.isParameter(declaration)) return [];
    return { ...declareParameter(declaration.name.getText(), type, declaration, rest.location), restName: rest.name };
  });
  return wrapped.length === elementFlags.length && !(combinedFlags & ts.ElementFlags.Variable) ? wrapped : undefined;
}

function declareParameter(
  name: string,
  type: ts.Type,
  declaration: ts.ParameterDeclaration | undefined,
  fallback: ts.Node,
): Declaration {
  const isRest = declaration?.dotDotDotToken !== undefined;
  const typeNode = declaration && (declaration.type ?? ts.getJSDocType(declaration));
  const isDestructured = declaration !== undefined && !ts.isIdentifier(declaration.name);
  return {
    name: isDestructured ? undefined : name,
    type,
    location: declaration && !isFromLibrary(declaration) ? declaration.name : fallback,
    isFromLibrary: isFromLibrary(declaration),
    isOptional:
      isRest ||
      (declaration !== undefined && ts.getJSDocParameterTags(declaration).some(({ isBracketed }) => isBracketed)) ||
      (declaration?.questionToken ?? declaration?.initializer) !== undefined ||
      allowsUndefined(type),
    isRest,
    doc: declaration ? readDoc(declaration) : NO_DOC,
    written: typeNode ?? declaration?.initializer,
    typeNode,
    pattern: declaration && ts.isObjectBindingPattern(declaration.name) ? declaration.name : undefined,
    ownDefault: unlessUndefined(declaration?.initializer),
    outerDefault: undefined,
  };
}

function unlessUndefined(node: ts.Node | undefined): ts.Node | undefined {
  return node && /^undefined($| as )/.test(node.getText()) ? undefined : node;
}

/** @param type - The object type of `parent`, without null and undefined. */
export function listPropertyDeclarations(
  { checker, constants }: Scope,
  parent: Declaration,
  type: ts.Type,
): PropertyDeclaration[] {
  const parentDefault = parent.outerDefault ?? parent.ownDefault;
  const defaults = parentDefault && constants.entriesOf(parentDefault);
  const elements = new Map(
    parent.pattern?.elements
      .filter((element) => !element.dotDotDotToken)
      .map((element) => [(element.propertyName ?? element.name).getText().replace(/^["']|["']$/g, ""), element]),
  );
  return listProperties(checker, type).map((property) => {
    const element = elements.get(property.name);
    const declarations = [...(property.declarations ?? []), ...(element ? [element] : [])];
    const [declaration] = declarations;
    const typeNode =
      declaration &&
      (ts.isPropertySignature(declaration)
        ? declaration.type
        : ts.isJSDocPropertyLikeTag(declaration)
          ? declaration.typeExpression
          : undefined);
    return {
      name: property.name,
      type: checker.getTypeOfSymbol(property),
      location:
        declaration && !isFromLibrary(declaration)
          ? (ts.getNameOfDeclaration(declaration) ?? declaration)
          : (element ?? parent.location),
      isFromLibrary: declaration ? isFromLibrary(declaration) : parent.isFromLibrary,
      isOptional: isOptionalProperty(checker, property) || element?.initializer !== undefined,
      isRest: false,
      doc: declarations.map(readPropertyDoc).find((doc) => doc !== NO_DOC) ?? NO_DOC,
      written: typeNode ?? parent.written,
      typeNode,
      pattern: element && ts.isObjectBindingPattern(element.name) ? element.name : undefined,
      ownDefault: unlessUndefined(element?.initializer),
      outerDefault: unlessUndefined(defaults?.get(property.name)),
    };
  });
}

/** In JavaScript, a `@property` tag of a `@typedef` is both the declaration and its description. */
function readPropertyDoc(declaration: ts.Declaration): Doc {
  if (!ts.isJSDocPropertyLikeTag(declaration)) return readDoc(declaration);
  const text = ts.getTextOfJSDocComment(declaration.comment) ?? "";
  return { ...NO_DOC, description: toPlainText(text.replace(/^-\s+/, "")) };
}

/** Whether a name, or its part before a dot, is that of one of the parameters or of a property of one. */
export function hasValueNamed(checker: ts.TypeChecker, parameters: readonly Declaration[], key: string): boolean {
  const [first = ""] = key.split(".");
  const hasProperty = (type: ts.Type): boolean => type.getProperty(first) !== undefined && isDataObject(checker, type);
  return parameters.some(({ name, type }) => name === first || splitUnion(checker, type).some(hasProperty));
}
