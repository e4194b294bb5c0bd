// Questions about one of the checker's types.
import { ts } from "./typescript.js";

const { TypeFlags } = ts;

/** The members of a union, or the type alone, without `undefined`. A type parameter stands for its constraint. */
export function splitUnion(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const members = type.isUnion() ? type.types : [type];
  return members.flatMap((member) => {
    if (member.flags & (TypeFlags.Undefined | TypeFlags.Void)) return [];
    // `Readonly<Date>` is a new type with all of a date's members, and no sign of being a date.
    const [wrapped] = member.aliasSymbol?.name === "Readonly" ? (member.aliasTypeArguments ?? []) : [];
    if (wrapped && /^(Date|RegExp|URL|(Readonly)?(Set|Map))$/.test(builtInName(wrapped) ?? "")) return [wrapped];
    const constraint =
      member.flags & TypeFlags.InstantiableNonPrimitive ? checker.getBaseConstraintOfType(member) : undefined;
    return constraint && constraint !== member ? splitUnion(checker, constraint) : [member];
  });
}

export function allowsUndefined(type: ts.Type): boolean {
  return (type.isUnion() ? type.types : [type]).some(({ flags }) => flags & (TypeFlags.Undefined | TypeFlags.Void));
}

export function isNull(type: ts.Type): boolean {
  return (type.flags & TypeFlags.Null) !== 0;
}

export function isFunction(type: ts.Type): boolean {
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0 || builtInName(type) === "Function";
}

/** Whether a function, or null, is all that the type can be. */
export function isOnlyFunction(checker: ts.TypeChecker, type: ts.Type): boolean {
  const members = splitUnion(checker, type).filter((member) => !isNull(member));
  return members.length > 0 && members.every(isFunction);
}

/** The marker of one of mytool's own types, such as `integer` or `context`. */
export function markerOf(checker: ts.TypeChecker, type: ts.Type): string | undefined {
  if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return undefined;
  // `Pick<Context, "log">` has lost the marker, but its members still stand beside it.
  const [owner, ...others] = new Set(type.getProperties().map(({ declarations }) => declarations?.[0]?.parent));
  const whole =
    owner && others.length === 0 && ts.isInterfaceDeclaration(owner) ? checker.getTypeAtLocation(owner) : type;
  const property = type.getProperty("__mytool") ?? whole.getProperty("__mytool");
  const [marker] = property ? splitUnion(checker, checker.getTypeOfSymbol(property)) : [];
  return marker?.isStringLiteral() ? marker.value : undefined;
}

/** The name of a type from a declaration file, so that an author's own `Date` is not taken for the standard one. */
export function builtInName(type: ts.Type): string | undefined {
  const symbol = type.getSymbol();
  return symbol?.declarations?.some((declaration) => declaration.getSourceFile().isDeclarationFile)
    ? symbol.name
    : undefined;
}

/** The properties that a caller can set. */
export function listProperties(checker: ts.TypeChecker, type: ts.Type): ts.Symbol[] {
  return checker
    .getPropertiesOfType(type)
    .filter(
      (property) => !property.name.startsWith("__@") && !(checker.getTypeOfSymbol(property).flags & TypeFlags.Never),
    );
}

export function isOptionalProperty(checker: ts.TypeChecker, property: ts.Symbol): boolean {
  return (property.flags & ts.SymbolFlags.Optional) !== 0 || allowsUndefined(checker.getTypeOfSymbol(property));
}

/** Whether the type is plain data with named properties: no array, no class, nothing with methods. */
export function isDataObject(checker: ts.TypeChecker, type: ts.Type): boolean {
  const parts = type.isIntersection() ? type.types : [type];
  const isPlain = (part: ts.Type): boolean =>
    (part.flags & (TypeFlags.Object | TypeFlags.NonPrimitive | TypeFlags.TypeParameter)) !== 0 &&
    !((part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class);
  if (!parts.every(isPlain) || isFunction(type) || checker.isArrayLikeType(type)) return false;
  if (builtInName(type) === "ArrayLike") return false;
  const properties = listProperties(checker, type);
  const isRequiredMethod = (property: ts.Symbol): boolean =>
    (property.flags & ts.SymbolFlags.Method) !== 0 && !isOptionalProperty(checker, property);
  return properties.length > 0 && !properties.some(isRequiredMethod);
}
