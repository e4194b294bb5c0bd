// Questions about a class: what it extends, and what its constructor takes.
import { resolveSymbol } from "./constants.js";
import { ts } from "./typescript.js";

/** Nearest first. */
export function listAncestors(checker: ts.TypeChecker, declaration: ts.ClassDeclaration): ts.ClassDeclaration[] {
  const family = new Set([declaration]);
  for (const { heritageClauses } of family) {
    const base = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    const parent = base && resolveSymbol(checker, base.expression)?.valueDeclaration;
    if (parent && ts.isClassDeclaration(parent)) family.add(parent);
  }
  return [...family].slice(1);
}

export function constructorTypeOf(checker: ts.TypeChecker, declaration: ts.ClassDeclaration): ts.Type | undefined {
  const symbol = checker.getTypeAtLocation(declaration).getSymbol();
  return symbol && checker.getTypeOfSymbol(symbol);
}

/** The class's own constructor, or the one that it inherits. Of overloads, it is the fullest that needs no argument. */
export function findConstructor(checker: ts.TypeChecker, declaration: ts.ClassDeclaration): ts.Signature | undefined {
  const signatures = constructorTypeOf(checker, declaration)?.getConstructSignatures() ?? [];
  const cost = (signature: ts.Signature): number => Number(needsArguments(checker, signature));
  return signatures.toSorted((a, b) => cost(a) - cost(b) || b.parameters.length - a.parameters.length)[0];
}

export function needsArguments(checker: ts.TypeChecker, signature: ts.Signature | undefined): boolean {
  return (
    signature?.declaration?.parameters.some(
      (parameter) => ts.isParameter(parameter) && !parameter.dotDotDotToken && !checker.isOptionalParameter(parameter),
    ) ?? false
  );
}

export function hasModifier(declaration: ts.Declaration, modifier: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(declaration) & modifier) !== 0;
}
