// Walks a signature, and makes an input of each value and a recipe for each argument.
import type { ts } from "ts-morph";
import type { ArgumentSpec, InputSpec, ValueType } from "../../spec/types.js";
import { isDataObject, isNull, isOnlyFunction, listProperties, markerOf, splitUnion } from "./classify-type.js";
import { listPropertyDeclarations, type Declaration } from "./declarations.js";
import type { ParamDoc } from "./doc-comment.js";
import { diagnosticsFor, makeInput } from "./make-input.js";
import { rankMembers } from "./member-order.js";
import { keepOuterDefault } from "./read-default.js";
import { readValueTags, type StaticOptions, type ValueOptions } from "./read-options.js";
import { TypeReader, UnsupportedType } from "./read-type.js";
import type { Scope } from "./scope.js";

export interface DeclaredInput {
  readonly input: InputSpec;
  readonly declaration: Declaration;
  readonly options: ValueOptions;
  /** A parameter itself, not a property inside one. */
  readonly isParameter: boolean;
}

interface Position {
  /** The names that lead to the declaration. They leave out an options object's own. */
  readonly path: readonly string[];
  /** The name of the parameter that holds it. */
  readonly root: string | undefined;
  readonly within: readonly ts.Type[];
  readonly isAlwaysMade: boolean;
}

const MAX_NESTING = 5;
const MAX_INPUTS = 1000;
const KEEP_DEFAULT = "Give each property its own default, as in { cwd = process.cwd() } = {}.";
const OMITTED: ArgumentSpec = { kind: "omitted" };

export class ParameterReader {
  readonly declaredInputs: DeclaredInput[] = [];
  /** Every name by which an option or a `@param` may refer to a declaration. */
  readonly knownKeys = new Set<string>();

  constructor(
    private readonly scope: Scope,
    private readonly options: StaticOptions,
    private readonly paramDocs: readonly ParamDoc[],
  ) {}

  read(declarations: readonly Declaration[]): ArgumentSpec[] {
    const objects = declarations.map((declaration) => this.#objectTypeOf(declaration, declaration.name ?? ""));
    const keys = declarations.flatMap((declaration, index) => {
      const type = objects[index];
      if (type) return listProperties(this.scope.checker, type).map(({ name }) => name);
      return this.#findInjected(declaration) ? [] : [declaration.name];
    });
    return declarations.map((declaration, index) => {
      const type = objects[index];
      // An object that shares a name with another parameter, as in copy(from, to), keeps its own name in its flags.
      const isShared =
        type &&
        listProperties(this.scope.checker, type).some(({ name }) => keys.indexOf(name) !== keys.lastIndexOf(name));
      const path =
        type && !(isShared && declaration.name) ? [] : [declaration.name ?? this.#nameUnnamed(index, declarations)];
      return this.#readValue(declaration, { path, root: declaration.name, within: [], isAlwaysMade: true });
    });
  }

  /** A destructured tuple or union is one value, and needs a name: that of the `@param` in its place. */
  #nameUnnamed(index: number, declarations: readonly Declaration[]): string {
    const names = this.paramDocs
      .map(({ name }) => name)
      .filter((name) => /^\w+$/.test(name) && !declarations.some((declaration) => declaration.name === name));
    return names[declarations.slice(0, index).filter(({ name }) => name === undefined).length] ?? `value${index + 1}`;
  }

  #objectTypeOf({ type, isRest }: Declaration, key: string): ts.Type | undefined {
    const { checker } = this.scope;
    const [only, ...others] = splitUnion(checker, type).filter((part) => !isNull(part));
    const isParsed = this.options.parameters.get(key)?.hooks?.includes("parse");
    return only &&
      others.length === 0 &&
      !isRest &&
      !isParsed &&
      !markerOf(checker, only) &&
      isDataObject(checker, only)
      ? only
      : undefined;
  }

  #findInjected({ type }: Declaration): "context" | "host" | undefined {
    const { checker } = this.scope;
    return splitUnion(checker, type)
      .map((part) => markerOf(checker, part))
      .find((marker) => marker === "context" || marker === "host");
  }

  #readValue(declaration: Declaration, position: Position): ArgumentSpec {
    const { checker, diagnostics } = this.scope;
    const key = position.path.join(".") || (declaration.name ?? "");
    this.knownKeys.add(key);
    const injected = this.#findInjected(declaration);
    if (injected) return { kind: injected };
    if (this.options.skip?.includes(key)) {
      if (!declaration.isOptional)
        diagnostics.error(
          declaration.location,
          `"${key}" is skipped but required.`,
          "Make it optional, or give it a default.",
        );
      return OMITTED;
    }
    const isPrivate = declaration.isFromLibrary && declaration.name?.startsWith("_");
    if (
      declaration.isOptional &&
      !this.options.parameters.has(key) &&
      (isPrivate || isOnlyFunction(checker, declaration.type))
    )
      return OMITTED;
    try {
      const object = this.#objectTypeOf(declaration, key);
      return object ? this.#readObject(declaration, object, position) : this.#readInput(declaration, key, position);
    } catch (error) {
      if (!(error instanceof UnsupportedType)) throw error;
      const name = checker.typeToString(declaration.type).replace(/ \| undefined$/, "");
      const cause = `"${key || "options"}" cannot be a flag: its type, ${name}, ${error.message}.`;
      // A library's type cannot be changed, so what is optional in it is dropped, and what is required sinks its parent.
      if (declaration.isFromLibrary && !declaration.isOptional && position.within.length > 0)
        throw new UnsupportedType(`needs "${declaration.name}", which cannot be a flag`);
      if (declaration.isFromLibrary && declaration.isOptional)
        diagnostics.warn(
          declaration.location,
          `${cause} It is left out.`,
          `To silence this, add "${key}" to the skip option.`,
        );
      else diagnostics.error(declaration.location, cause, suggestFix(error, declaration, key));
      return OMITTED;
    }
  }

  #readObject(declaration: Declaration, type: ts.Type, { path, root, within, isAlwaysMade }: Position): ArgumentSpec {
    if (within.includes(type)) throw new UnsupportedType("contains itself");
    if (within.length >= MAX_NESTING) throw new UnsupportedType(`is nested more than ${MAX_NESTING} deep`);
    const { checker, constants, diagnostics } = this.scope;
    const whole = declaration.outerDefault ?? declaration.ownDefault;
    const isNullByDefault = whole !== undefined && constants.evaluate(whole) === null;
    const mayBeNull =
      !declaration.isOptional && whole === undefined && splitUnion(checker, declaration.type).some(isNull);
    const orNull = mayBeNull || (isNullByDefault && declaration.outerDefault !== undefined);
    if (whole && !isNullByDefault && !constants.entriesOf(whole))
      diagnostics.warn(
        whole,
        "This default is no constant, so all of it is lost once one of its flags is given.",
        KEEP_DEFAULT,
      );
    const required = !declaration.isOptional && !orNull;
    const inner = { root, within: [...within, type], isAlwaysMade: isAlwaysMade && required };
    const before = this.declaredInputs.length;
    try {
      const fields = listPropertyDeclarations(this.scope, declaration, type).flatMap((property) => {
        if (this.declaredInputs.length > MAX_INPUTS) throw new UnsupportedType(`gives more than ${MAX_INPUTS} flags`);
        const value = this.#readValue(property, { ...inner, path: [...path, property.name] });
        if (value.kind !== "omitted") return [{ key: property.name, value }];
        if (property.outerDefault)
          diagnostics.warn(
            property.outerDefault,
            `"${property.name}" loses this default once a flag beside it is given.`,
            KEEP_DEFAULT,
          );
        return [];
      });
      // An object inside another's default is made with it, so that giving one field does not lose the others.
      const isMade = required || (declaration.outerDefault !== undefined && !orNull) || isMadeForContext(fields);
      return { kind: "object", required: isMade, orNull: orNull || undefined, fields };
    } catch (error) {
      this.declaredInputs.length = before;
      throw error;
    }
  }

  #readInput(declaration: Declaration, key: string, { root, within, isAlwaysMade }: Position): ArgumentSpec {
    const { scope } = this;
    const options = {
      ...readValueTags(diagnosticsFor(scope, declaration), declaration.doc),
      ...this.options.parameters.get(key),
    };
    const reader = new TypeReader(scope.checker, rankMembers(scope.checker, declaration.written));
    const type: ValueType = options.hooks?.includes("parse")
      ? reader.readCustom(declaration.type)
      : reader.read(declaration.type);
    const isTail = declaration.isRest && type.kind === "tuple" && type.required > 0;
    const required = !declaration.isOptional || isTail;
    const paramDoc = this.#findParamDoc(key, root);
    const input = makeInput(scope, declaration, { key, type, required: required && isAlwaysMade, paramDoc, options });
    this.declaredInputs.push({ input, declaration, options, isParameter: within.length === 0 });
    if (input.description === "" && !declaration.isFromLibrary && !options.hidden) {
      const fix =
        within.length === 0 ? `Add "@param ${key} - ..." to the doc comment.` : "Put a doc comment on the property.";
      scope.diagnostics.warn(declaration.location, `"${key}" has no description.`, fix);
    }
    const kept = keepOuterDefault(scope, declaration, input);
    // Passing undefined would quietly give another value than leaving out every flag does.
    const lost = kept ? undefined : declaration.outerDefault;
    if (lost) {
      const cause = `The build cannot keep this default, so --${input.name} is needed once a flag beside it is given.`;
      scope.diagnostics.warn(lost, cause, KEEP_DEFAULT);
    }
    return {
      kind: "input",
      name: input.name,
      required: required || lost !== undefined,
      spread: declaration.isRest || undefined,
      ...kept,
    };
  }

  /** A `@param` may name a property as `options.loud`, or as `loud` alone. */
  #findParamDoc(key: string, root: string | undefined): ParamDoc | undefined {
    const isFor = ({ name }: ParamDoc): boolean =>
      name === key ||
      (root ? name === `${root}.${key}` : name.includes(".") && name.slice(name.indexOf(".") + 1) === key);
    return this.paramDocs.find(isFor);
  }
}

/** An optional object must be made to carry a `Context`, and can be where none of its fields is needed. */
function isMadeForContext(fields: readonly { readonly value: ArgumentSpec }[]): boolean {
  const isNeeded = ({ value }: (typeof fields)[number]): boolean =>
    value.kind === "input"
      ? value.required && !value.fallback
      : value.kind === "object" && value.fields.some(isNeeded) && value.required;
  return fields.some(({ value }) => value.kind === "context") && !fields.some(isNeeded);
}

function suggestFix({ message }: UnsupportedType, declaration: Declaration, key: string): string {
  if (message.endsWith("cannot be resolved"))
    return "Check its name and its import, and that the package is installed.";
  const skip = declaration.isOptional ? "add it to the skip option" : "make it optional and add it to the skip option";
  const first = /says nothing|no constraint/.test(message)
    ? "Give it a type such as string"
    : `Give it a parser (parameters: { ${/^\w+$/.test(key) ? key : `"${key}"`}: { parse } })`;
  return `${first}, or ${skip}.`;
}
