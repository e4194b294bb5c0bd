// Reads the classes that a run makes: the shared ones and a command's own. A constructor is read like a signature.
import { flattenArgument } from "../../spec/arguments.js";
import type { ArgumentSpec, ClassSpec, ExportSpec } from "../../spec/types.js";
import { findAnnotation } from "./annotations.js";
import { checkOptionKeys } from "./check-references.js";
import { findConstructor, hasModifier, listAncestors } from "./classes.js";
import { hasValueNamed, isFromLibrary, listParameterDeclarations, type Declaration } from "./declarations.js";
import { describeLocation } from "./diagnostics.js";
import { NO_DOC, readDoc, readParamDocs } from "./doc-comment.js";
import { exportDeclaration } from "./exports.js";
import type { DeclaredInput } from "./make-input.js";
import { SHARED_OPTIONS } from "./option-table.js";
import { readOptions, type StaticOptions } from "./read-options.js";
import { ParameterReader } from "./read-parameters.js";
import type { Scope } from "./scope.js";
import { describeFault, type TypeFault } from "./type-faults.js";
import { ts } from "./typescript.js";

export interface DeclaredClass extends ClassSpec {
  readonly name: string;
  readonly inputs: readonly DeclaredInput[];
  /** Set for a shared class. */
  readonly exported: ExportSpec | undefined;
  /** The shared class whose flags it has: itself, or the one from which it inherits its constructor. */
  readonly sharedId: string | undefined;
}

/** The classes whose flags a command has. */
export interface CommandClasses {
  readonly owner: DeclaredClass | undefined;
  /** The shared classes that the call needs. */
  readonly needed: readonly DeclaredClass[];
  /** The global classes that it does not need, and those that they depend on. */
  readonly unneeded: readonly DeclaredClass[];
}

/** Reads each class once, however many commands use it. */
export class ClassReader {
  readonly #read = new Map<ts.ClassDeclaration, DeclaredClass>();
  readonly #shared = new Map<string, ts.ClassDeclaration>();
  readonly #globals: string[] = [];

  /** Reads every shared class of the files, and of those that they import, so that an unused one is checked too. */
  constructor(
    private readonly scope: Scope,
    files: readonly ts.SourceFile[],
  ) {
    for (const declaration of files.flatMap((file) => file.statements.filter(ts.isClassDeclaration)))
      this.#register(declaration);
    this.#listDependencies([...this.#shared.keys()]);
  }

  readonly findShared = (type: ts.Type): string | undefined => {
    const declaration = type.getSymbol()?.valueDeclaration;
    const isInstance = declaration && ts.isClassDeclaration(declaration) && type.getConstructSignatures().length === 0;
    return isInstance ? this.#register(declaration) : undefined;
  };

  listFor(args: readonly ArgumentSpec[], ownerDeclaration: ts.ClassDeclaration | undefined): CommandClasses {
    const owner = ownerDeclaration && this.#readClass(ownerDeclaration);
    const ids = listSharedIds([...(owner?.arguments ?? []), ...args]);
    const needed = this.#listDependencies(owner?.sharedId === undefined ? ids : [...ids, owner.sharedId]);
    return { owner, needed, unneeded: this.#listDependencies(this.#globals).filter((each) => !needed.includes(each)) };
  }

  /** @returns The id of the class, if it is shared. */
  #register(declaration: ts.ClassDeclaration): string | undefined {
    const { diagnostics } = this.scope;
    if (isFromLibrary(declaration) || !findAnnotation(this.scope, declaration, "shared")) return undefined;
    const id = declaration.name?.text;
    const other = id === undefined ? undefined : this.#shared.get(id);
    if (id === undefined || !ts.isSourceFile(declaration.parent))
      diagnostics.error(
        declaration,
        "A shared class needs a name, at the top level of its file.",
        "Name it, or move it.",
      );
    else if (other === undefined) this.#shared.set(id, declaration);
    else if (other !== declaration)
      diagnostics.error(
        declaration.name ?? declaration,
        `A shared class named ${id} is also declared at ${describeLocation(other.name ?? other)}.`,
        "Rename one of them.",
      );
    return id;
  }

  /** The classes and all that they ask for, each after those that it depends on. */
  #listDependencies(ids: readonly string[]): DeclaredClass[] {
    const found = new Set<DeclaredClass>();
    const visit = (id: string, path: readonly string[]): void => {
      const declaration = this.#shared.get(id);
      if (declaration === undefined) return;
      if (path.includes(id)) return this.#reportCycle(path.slice(path.indexOf(id)));
      const declared = this.#readClass(declaration);
      if (found.has(declared)) return;
      for (const inner of listSharedIds(declared.arguments)) visit(inner, [...path, id]);
      found.add(declared);
    };
    for (const id of ids) visit(id, []);
    return [...found];
  }

  /** A cycle is named from its first class by name, so that it is one error wherever it is entered. */
  #reportCycle(ids: readonly string[]): void {
    const start = ids.indexOf(ids.toSorted()[0] ?? "");
    const cycle = [...ids.slice(start), ...ids.slice(0, start + 1)];
    const name = this.#shared.get(cycle[0] ?? "")?.name;
    if (name)
      this.scope.diagnostics.error(
        name,
        `Shared classes depend on each other: ${cycle.join(" needs ")}.`,
        "Move what they both need to a class of its own.",
      );
  }

  #readClass(declaration: ts.ClassDeclaration): DeclaredClass {
    const known = this.#read.get(declaration);
    if (known) return known;
    const { scope } = this;
    const name = declaration.name?.text ?? "default";
    const signature = findConstructor(scope.checker, declaration);
    const family = [declaration, ...listAncestors(scope.checker, declaration)];
    const definer = family.findIndex((each) => each === signature?.declaration?.parent);
    const heirs = family.slice(0, Math.max(0, definer) + 1);
    const shared = heirs.find((each) => this.#register(each) !== undefined);
    const isShared = shared === declaration;
    const declared = {
      ...(shared && !isShared ? this.#readClass(shared) : this.#readConstructor(name, heirs, signature, isShared)),
      name,
      around: this.#listAround(family),
      exported: isShared ? exportDeclaration(scope, declaration) : undefined,
    };
    if (hasModifier(declaration, ts.ModifierFlags.Abstract))
      scope.diagnostics.error(
        declaration.name ?? declaration,
        `mytool cannot make an instance of ${name}, which is abstract.`,
        isShared ? "Mark a subclass @shared() instead." : "Export a subclass, or make the commands static.",
      );
    this.#read.set(declaration, declared);
    return declared;
  }

  #readConstructor(
    className: string,
    heirs: readonly ts.ClassDeclaration[],
    signature: ts.Signature | undefined,
    isShared: boolean,
  ): Pick<DeclaredClass, "arguments" | "inputs" | "sharedId"> {
    const { scope } = this;
    const location = heirs[0]?.name ?? heirs[0];
    const all = signature && location ? listParameterDeclarations(scope, signature, location) : [];
    // What a library's base class can take, such as the options of an EventEmitter, is not the author's interface.
    const parameters = all.slice(0, all.findLastIndex((each) => !(each.isFromLibrary && each.isOptional)) + 1);
    const constructor = isFromLibrary(signature?.declaration) ? undefined : signature?.declaration;
    const options = this.#readOptions(heirs, constructor, parameters);
    if (options.global && isShared) this.#globals.push(className);

    const paramDocs = [...(constructor ? [constructor] : []), ...heirs].map(readDoc).flatMap(readParamDocs);
    const reader = new ParameterReader(scope, { options, paramDocs, className, findShared: this.findShared });
    const args = reader.read(parameters);
    const diagnostics = isShared ? scope.diagnostics : scope.diagnostics.asWarnings();
    if (location) checkOptionKeys({ ...scope, diagnostics }, options, reader, location);
    for (const fault of reader.faults) this.#reportFault(className, fault);
    const sharedId = isShared ? className : undefined;
    const marks = { fromConstructor: true, sharedClass: sharedId };
    const inputs = reader.inputs.map((each) => ({ ...each, isPositional: false, input: { ...each.input, ...marks } }));
    return { arguments: args, inputs, sharedId };
  }

  /** @param heirs - The class, and its ancestors up to the one whose constructor it has. The nearer one's options win. */
  #readOptions(
    heirs: readonly ts.ClassDeclaration[],
    constructor: ts.Node | undefined,
    parameters: readonly Declaration[],
  ): StaticOptions {
    const { scope } = this;
    const isValueName = (word: string): boolean => hasValueNamed(scope.checker, parameters, word);
    const layers = [...heirs, ...(constructor ? [constructor] : [])].map((node) => {
      const annotation = findAnnotation(scope, node, "shared");
      const doc = annotation || node === constructor ? readDoc(node) : NO_DOC;
      return readOptions(scope, SHARED_OPTIONS, { argument: annotation?.argument, doc, isValueName });
    });
    return layers.reduce((nearer, further) => ({
      global: nearer.global,
      skip: [...(nearer.skip ?? []), ...(further.skip ?? [])],
      locations: new Map([...further.locations, ...nearer.locations]),
      parameters: new Map([
        ...further.parameters,
        ...[...nearer.parameters].map(([key, own]) => [key, { ...further.parameters.get(key), ...own }] as const),
      ]),
    }));
  }

  /** A base class's methods are outermost, and one class's come in the order of its source. */
  #listAround(family: readonly ts.ClassDeclaration[]): string[] {
    const marked = family
      .toReversed()
      .flatMap(({ members }) => members.filter((member) => findAnnotation(this.scope, member, "around")));
    const names = marked.flatMap((member) => {
      if (
        ts.isMethodDeclaration(member) &&
        ts.isIdentifier(member.name) &&
        !hasModifier(member, ts.ModifierFlags.Static)
      )
        return member.name.text;
      this.scope.diagnostics.error(
        member.name ?? member,
        "@around must be on a method that has a plain name and is not static.",
        "Write it as name(next) { return next(); }.",
      );
      return [];
    });
    return [...new Set(names)];
  }

  #reportFault(className: string, fault: TypeFault): void {
    const { checker, diagnostics } = this.scope;
    const { type, location } = fault.declaration;
    const service = type.getSymbol()?.valueDeclaration;
    const canBeShared = service && ts.isClassDeclaration(service) && !isFromLibrary(service);
    diagnostics.error(
      location,
      `mytool cannot make an instance of ${className}. ${describeFault(checker, fault)}`,
      `${canBeShared ? `Mark ${checker.typeToString(type)} @shared(), so that mytool makes it too` : "Take it from a @shared() class"}, or give "${fault.key}" a default. ` +
        `If another framework makes ${className}, write the command as a function that asks that framework for it.`,
    );
  }
}

function listSharedIds(args: readonly ArgumentSpec[]): string[] {
  return args.flatMap(flattenArgument).flatMap((part) => (part.kind === "shared" ? part.id : []));
}
