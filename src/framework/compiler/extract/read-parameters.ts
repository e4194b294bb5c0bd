// Walks a signature, and makes an input of each value and a recipe for each argument.
import type { ArgumentSpec } from "../../spec/types.js";
import { isDataObject, isNull, isOnlyFunction, listProperties, markerOf, splitUnion } from "./classify-type.js";
import type { Declaration } from "./declarations.js";
import type { ParamDoc } from "./doc-comment.js";
import { diagnosticsFor, makeInput, toFlagName, type DeclaredInput } from "./make-input.js";
import { isFlagName } from "./naming.js";
import { keepOuterDefault } from "./read-default.js";
import { readValueTags, type StaticOptions } from "./read-options.js";
import { applySchema, listObjectProperties, warnOfUnusedSchema } from "./read-schema.js";
import { joinMembers, listMemberTypes, type ReadMember } from "./read-union.js";
import type { Scope } from "./scope.js";
import { describeFault, UnsupportedType, type TypeFault } from "./type-faults.js";
import type { ts } from "./typescript.js";

/** What belongs to the function or the constructor whose parameters are read. */
export interface SignatureContext {
  readonly options: Pick<StaticOptions, "parameters" | "skip">;
  readonly paramDocs: readonly ParamDoc[];
  /** For a constructor, the name of its class. */
  readonly className?: string;
  /** The id of the shared class that a type is, if it is one. */
  findShared(type: ts.Type): string | undefined;
}

interface Position {
  /** The names that lead to the value. They leave out an options object's own. */
  readonly path: readonly string[];
  readonly parameter: Declaration;
  readonly within: readonly ts.Type[];
  readonly isAlwaysMade: boolean;
  /** The key of the nearest optional object around the value. */
  readonly skippable?: string;
  /** Inside a member of a union, the input that takes the whole union. */
  readonly whole?: DeclaredInput;
}

const MAX_NESTING = 5;
const MAX_INPUTS = 1000;
const KEEP_DEFAULT = "Give each property its own default, as in { cwd = process.cwd() } = {}.";
const OMITTED: ArgumentSpec = { kind: "omitted" };
let inputCount = 0;

export class ParameterReader {
  readonly inputs: DeclaredInput[] = [];
  readonly faults: TypeFault[] = [];
  /** Every name by which an option or a `@param` may refer to a value. */
  readonly knownKeys = new Set<string>();
  /** The names of the parameters and of their properties, each as often as a parameter has it. */
  #topNames: readonly (string | undefined)[] = [];

  constructor(
    private scope: Scope,
    private readonly context: SignatureContext,
  ) {}

  read(parameters: readonly Declaration[]): ArgumentSpec[] {
    const { checker } = this.scope;
    const listNames = (type: ts.Type): string[] => listProperties(checker, type).map(({ name }) => name);
    const values = parameters.map(
      (parameter) => this.#applySchema(parameter, parameter.name ?? "")?.value ?? parameter,
    );
    const objects = values.map((value) => {
      const type = this.#objectTypeOf(value, value.name ?? "");
      return type && [...listNames(type), ...(value.schema?.ownKeys ?? [])];
    });
    const names = values.flatMap((value, index) => objects[index] ?? (this.#findInjected(value) ? [] : [value.name]));
    this.#topNames = names.concat(
      values.flatMap((value) => [...new Set(listMemberTypes(checker, value).flatMap(listNames))]),
    );
    return parameters.map((parameter, index) => {
      // An object that shares a name with another parameter, as in copy(from, to), keeps its own name in its flags.
      const collides = objects[index]?.some((name) => names.indexOf(name) !== names.lastIndexOf(name));
      const isFlat = objects[index] && !(collides && parameter.name);
      const path = isFlat ? [] : [parameter.name ?? this.#nameUnnamed(index, parameters)];
      return this.#readValue(parameter, { path, parameter, within: [], isAlwaysMade: true });
    });
  }

  /** A destructured tuple or union is one value, and needs a name: that of the `@param` in its place. */
  #nameUnnamed(index: number, parameters: readonly Declaration[]): string {
    const names = this.context.paramDocs
      .map(({ name }) => name)
      .filter((name) => /^\w+$/.test(name) && !parameters.some((parameter) => parameter.name === name));
    return names[parameters.slice(0, index).filter(({ name }) => name === undefined).length] ?? `value${index + 1}`;
  }

  #isParsed(key: string): boolean {
    return this.context.options.parameters.get(key)?.hooks?.includes("parse") ?? false;
  }

  #applySchema(declaration: Declaration, key: string): ReturnType<typeof applySchema> {
    return declaration.schema || this.#isParsed(key) ? undefined : applySchema(this.scope, declaration);
  }

  #objectTypeOf({ type, isRest, schema }: Declaration, key: string): ts.Type | undefined {
    const { checker } = this.scope;
    const [only, ...others] = splitUnion(checker, type).filter((part) => !isNull(part));
    if (only === undefined || others.length > 0 || isRest || schema?.isOfItems || this.#isParsed(key)) return undefined;
    return !markerOf(checker, only) && isDataObject(checker, only) ? only : undefined;
  }

  #findInjected({ type, name = "", isRest }: Declaration): ArgumentSpec | undefined {
    const { checker } = this.scope;
    const parts = splitUnion(checker, type).filter((part) => !isNull(part));
    const kind = parts
      .map((part) => markerOf(checker, part))
      .find((marker) => marker === "context" || marker === "host");
    if (kind) return { kind };
    const isOwn = isRest || this.#isParsed(name) || this.context.options.skip?.includes(name);
    const id = parts.length === 1 && parts[0] && !isOwn ? this.context.findShared(parts[0]) : undefined;
    return id === undefined ? undefined : { kind: "shared", id };
  }

  /** A member's flag goes without the parameter's name, unless another value has its name or the options spell it so. */
  #keyOf({ name = "" }: Declaration, { path, whole }: Position): string {
    const full = path.join(".") || name;
    const { parameters, skip } = this.context.options;
    if (!whole?.isParameter || path.length === 1) return full;
    this.knownKeys.add(full);
    const isShared = this.#topNames.filter((other) => other === path[1]).length > 1;
    return isShared || parameters.has(full) || skip?.includes(full) ? full : path.slice(1).join(".");
  }

  #readValue(declaration: Declaration, position: Position): ArgumentSpec {
    const { checker, diagnostics } = this.scope;
    const { options } = this.context;
    const { isOptional, location, type } = declaration;
    const key = this.#keyOf(declaration, position);
    this.knownKeys.add(key);
    const injected = this.#findInjected(declaration);
    if (injected) return injected;
    if (options.skip?.includes(key)) {
      if (!isOptional)
        diagnostics.error(location, `"${key}" is skipped but required.`, "Make it optional, or give it a default.");
      return OMITTED;
    }
    const isPrivate = declaration.isFromLibrary && declaration.name?.startsWith("_");
    if (isOptional && !options.parameters.has(key) && (isPrivate || isOnlyFunction(checker, type))) return OMITTED;
    const skippable = isOptional ? key : position.skippable;
    const before = this.inputs.length;
    try {
      const applied = this.#applySchema(declaration, key);
      const value = applied?.value ?? declaration;
      const object = this.#objectTypeOf(value, key);
      if (!value.schema && !this.#isParsed(key)) warnOfUnusedSchema(this.scope, declaration, key, object === undefined);
      const argument = object
        ? this.#readObject(value, object, { ...position, skippable })
        : this.#readInput(value, key, position, !isOptional);
      return applied ? applied.wrap(argument) : argument;
    } catch (error) {
      if (!(error instanceof UnsupportedType)) throw error;
      this.inputs.length = before;
      return this.#leaveOut({ key, declaration, parameter: position.parameter, skippable, error }, position);
    }
  }

  /**
   * In a command's own signature, a value that cannot be a flag is an error. Elsewhere an optional one is left out, and
   * if a required property cannot be a flag, neither can the object that holds it.
   */
  #leaveOut(fault: TypeFault, { within, whole }: Position): ArgumentSpec {
    const { checker, diagnostics, isLenient } = this.scope;
    const { isOptional, isFromLibrary, name, location } = fault.declaration;
    const isSilent = isLenient || this.context.className !== undefined || whole !== undefined;
    if (!(isSilent || isFromLibrary) || (!isOptional && within.length === 0)) this.faults.push(fault);
    else if (!isOptional) throw new UnsupportedType(`needs "${name}", which cannot be a flag`);
    else if (!isSilent)
      diagnostics.warn(
        location,
        `${describeFault(checker, fault)} It is left out.`,
        `To silence this, add "${fault.key}" to the skip option.`,
      );
    return OMITTED;
  }

  #readObject(declaration: Declaration, type: ts.Type, position: Position): ArgumentSpec {
    const { path, within, isAlwaysMade } = position;
    if (within.includes(type)) throw new UnsupportedType("contains itself");
    if (within.length >= MAX_NESTING) throw new UnsupportedType(`is nested more than ${MAX_NESTING} deep`);
    const { checker, constants, diagnostics } = this.scope;
    const whole = declaration.outerDefault ?? declaration.ownDefault;
    const isNullByDefault = whole !== undefined && constants.evaluate(whole) === null;
    const mayBeNull =
      !declaration.isOptional && whole === undefined && splitUnion(checker, declaration.type).some(isNull);
    const orNull = mayBeNull || (isNullByDefault && declaration.outerDefault !== undefined);
    const required = !declaration.isOptional && !orNull;
    const inner = { ...position, within: [...within, type], isAlwaysMade: isAlwaysMade && required };
    const values = listObjectProperties(this.scope, declaration, type).map((property) => {
      if (this.inputs.length > MAX_INPUTS) throw new UnsupportedType(`gives more than ${MAX_INPUTS} flags`);
      return { property, value: this.#readValue(property, { ...inner, path: [...path, property.name] }) };
    });
    const fields = values.flatMap(({ property, value }) =>
      value.kind === "omitted" ? [] : { key: property.name, value },
    );

    if (whole && !isNullByDefault && !constants.entriesOf(whole) && fields.length > 0)
      diagnostics.warn(
        whole,
        "This default is no constant, so all of it is lost once one of its flags is given.",
        KEEP_DEFAULT,
      );
    for (const { property, value } of values)
      if (value.kind === "omitted" && property.outerDefault && fields.length > 0)
        diagnostics.warn(
          property.outerDefault,
          `"${property.name}" loses this default once a flag beside it is given.`,
          KEEP_DEFAULT,
        );
    if (checker.getIndexInfosOfType(type).length > 0 && !declaration.schema && !declaration.isFromLibrary)
      diagnostics.warn(
        declaration.location,
        `Only the named properties of "${path.join(".") || (declaration.name ?? "options")}" become flags. Its index signature is left out.`,
        "Move the other keys to a property of their own, such as extra: Record<string, string>.",
      );
    // An object inside another's default is made with it, so that giving one field does not lose the others.
    const isMade =
      required ||
      (declaration.outerDefault !== undefined && !orNull) ||
      mustBeMade(fields, whole !== undefined && !constants.entriesOf(whole));
    return { kind: "object", required: isMade, orNull: orNull || undefined, fields };
  }

  /** @param isRequiredByType - What the signature says, which a schema's default does not change. */
  #readInput(declaration: Declaration, key: string, position: Position, isRequiredByType: boolean): ArgumentSpec {
    const { scope } = this;
    const { within, isAlwaysMade, whole } = position;
    const { isRest, isOptional, outerDefault, ownDefault } = declaration;
    const { className } = this.context;
    if ((whole ?? className ?? scope.isLenient) && !isFlagName(toFlagName(key)) && within.length > 0)
      throw new UnsupportedType("is under a name that no flag can have");
    const tagged = scope.isLenient ? {} : readValueTags(diagnosticsFor(scope, declaration), declaration.doc);
    const options = { ...tagged, ...this.context.options.parameters.get(key) };
    const paramDoc = this.#findParamDoc(key, position.parameter.name);
    const made = makeInput(scope, declaration, { key, required: !isOptional && isAlwaysMade, paramDoc, options });
    const { type } = made;
    const isTail = isRest && type.kind === "tuple" && type.required > 0;
    const input = isTail ? { ...made, required: isAlwaysMade } : made;
    const isZeroByDefault = type.kind === "count" && !ownDefault && !outerDefault;
    const kept = isZeroByDefault ? { fallback: true, json: "0" } : keepOuterDefault(scope, declaration, input);
    // Passing undefined would quietly give another value than leaving out every flag does.
    const lost = kept ? undefined : outerDefault;
    if (lost) {
      const cause = `The build cannot keep this default, so --${input.name} is needed once a flag beside it is given.`;
      scope.diagnostics.warn(lost, cause, KEEP_DEFAULT);
    }
    const required = (!isOptional && !isZeroByDefault) || isTail || lost !== undefined;
    const isParameter = within.length === 0;
    const isPositional = isParameter && type.kind !== "count" && (isRequiredByType || isRest || type.kind === "stream");
    const id = String(inputCount++);
    const canBeLeftOut = isOptional && !required && !outerDefault;
    const declared = { id, input, declaration, options, isParameter, isPositional, canBeLeftOut, whole, className };
    const union = whole || outerDefault ? undefined : this.#readUnion(declared, position);
    if (union) return union;
    this.inputs.push(declared);
    return { kind: "input", name: id, required, spread: isRest || undefined, ...kept };
  }

  /** Gives a union of objects flags, beside the input that takes it as JSON. Where it cannot, only that input is left. */
  #readUnion(whole: DeclaredInput, position: Position): ArgumentSpec | undefined {
    const { scope } = this;
    const types = listMemberTypes(scope.checker, whole.declaration, whole);
    if (types.length === 0) return undefined;
    const before = this.inputs.length;
    // A tag on a member's property is not what the command depends on, so a fault in one does not stop the build.
    this.scope = { ...scope, diagnostics: scope.diagnostics.asWarnings() };
    try {
      const members = types.map((type): ReadMember => {
        const member = { ...whole.declaration, type, isOptional: false, ownDefault: undefined };
        const value = this.#readObject(member, type, { ...position, isAlwaysMade: false, whole });
        return { value, inputs: this.inputs.splice(before) };
      });
      const { argument, inputs } = joinMembers(scope, whole, members);
      this.inputs.push(...inputs);
      return argument;
    } catch (error) {
      if (!(error instanceof UnsupportedType)) throw error;
      this.inputs.length = before;
      return undefined;
    } finally {
      this.scope = scope;
    }
  }

  /** A `@param` may name a property as `options.loud`, or as `loud` alone. */
  #findParamDoc(key: string, root: string | undefined): ParamDoc | undefined {
    const isFor = ({ name }: ParamDoc): boolean =>
      name === key ||
      (root ? name === `${root}.${key}` : name.includes(".") && name.slice(name.indexOf(".") + 1) === key);
    return this.context.paramDocs.find(isFor);
  }
}

/**
 * An optional object is made to carry what is injected, a count's 0 or a schema's default, provided that none of its fields is needed.
 *
 * @param hasUnknownDefault - Making it would lose its default, which those defaults are not worth.
 */
function mustBeMade(fields: readonly { readonly value: ArgumentSpec }[], hasUnknownDefault: boolean): boolean {
  const isNeeded = (value: ArgumentSpec): boolean => {
    if (value.kind === "input") return value.required && !value.fallback;
    if (value.kind === "object") return value.required && value.fields.some((field) => isNeeded(field.value));
    return value.kind === "schema" ? value.required && isNeeded(value.value) : value.kind === "union" && value.required;
  };
  const isSupplied = (value: ArgumentSpec): boolean =>
    value.kind === "context" ||
    value.kind === "shared" ||
    (!hasUnknownDefault && (value.kind === "input" ? value.json === "0" : value.kind === "schema" && value.required));
  return fields.some(({ value }) => isSupplied(value)) && !fields.some(({ value }) => isNeeded(value));
}
