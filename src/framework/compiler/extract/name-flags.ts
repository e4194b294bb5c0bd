// Gives each input of a command its final name, where the command, its classes and its unions want the same one.
import { GLOBAL_FLAGS } from "../../spec/global-flags.js";
import { allowsBoolean } from "../../spec/inspect.js";
import { describeLocation } from "./diagnostics.js";
import { toFlagName, type DeclaredInput } from "./make-input.js";
import { isFlagName } from "./naming.js";
import type { Scope } from "./scope.js";

/**
 * The command's own flags keep their names. Then come those of its class, of the shared classes, and of the members of
 * unions. One whose name is taken gets the name of its class or its union in front, or is left out.
 */
export function nameFlags(scope: Scope, all: readonly DeclaredInput[]): DeclaredInput[] {
  const rank = ({ whole, className, input }: DeclaredInput): number =>
    whole ? 3 : input.sharedClass ? 2 : Number(className !== undefined);
  const namer = new FlagNamer(scope);
  const named = new Map(all.toSorted((a, b) => rank(a) - rank(b)).map((declared) => [declared, namer.name(declared)]));
  return all.flatMap((declared) => named.get(declared) ?? []);
}

function isGlobal(name: string): boolean {
  return GLOBAL_FLAGS.some((flag) => flag.name === name);
}

class FlagNamer {
  readonly #owners = new Map<string, DeclaredInput>();
  /** The names that shared classes ask for, whether or not they get them. */
  readonly #sharedNames = new Map<string, DeclaredInput>();

  constructor(private readonly scope: Scope) {}

  name(declared: DeclaredInput): DeclaredInput | undefined {
    const { whole, className, input } = declared;
    const named = whole
      ? this.#nameMember(declared, whole)
      : className !== undefined
        ? this.#nameConstructorFlag(declared, className)
        : this.scope.isLenient && !this.#isFree(declared, input.name)
          ? this.#nameUnannotated(declared)
          : declared;
    if (named) this.#claim(named);
    return named;
  }

  #nameMember(declared: DeclaredInput, whole: DeclaredInput): DeclaredInput {
    const { name, aliases } = declared.input;
    const isFree = (each: string): boolean => this.#isFree(declared, each) && !isGlobal(each);
    const kept = { ...declared, input: { ...declared.input, aliases: aliases.filter(isFree) } };
    return isFree(name) ? kept : this.#prefix(kept, whole.input.key);
  }

  #nameConstructorFlag(declared: DeclaredInput, className: string): DeclaredInput | undefined {
    const { input, canBeLeftOut, declaration } = declared;
    if (input.sharedClass) {
      for (const name of [input.name, ...input.aliases]) {
        const other = this.#sharedNames.get(name);
        if (other && other !== declared) return void this.#reportTwice(declared, other, name);
        this.#sharedNames.set(name, declared);
      }
    } else if (canBeLeftOut && isGlobal(input.name)) {
      const cause = `"${input.key}" would displace the global flag --${input.name}, so it is left out.`;
      return void this.scope.diagnostics.warn(
        declaration.location,
        cause,
        `Rename it, or mark ${className} @shared().`,
      );
    }
    const isUntaken = (name: string): boolean => this.#findRival(declared, name) === undefined;
    const kept = { ...declared, input: { ...input, aliases: input.aliases.filter(isUntaken) } };
    if (input.sharedClass ? isUntaken(input.name) : this.#isFree(declared, input.name)) return kept;
    // Hooks are found by key, so a value that has one cannot take another key.
    if (canBeLeftOut && (!input.sharedClass || input.hooks)) return undefined;
    return input.hooks ? kept : this.#prefix(kept, className);
  }

  /** Code that was not written for mytool cannot be asked to rename a parameter. */
  #nameUnannotated(declared: DeclaredInput): DeclaredInput | undefined {
    if (declared.canBeLeftOut && !declared.isPositional) return undefined;
    const name = `value${this.#owners.size + 1}`;
    return { ...declared, input: { ...declared.input, name, key: name } };
  }

  #prefix(declared: DeclaredInput, prefix: string): DeclaredInput {
    const { key, hooks } = declared.input;
    const input = { ...declared.input, name: toFlagName(`${prefix}.${key}`), key: hooks ? key : `${prefix}.${key}` };
    return { ...declared, input };
  }

  /** The input that has the name, or with which it would be confused through `--no-`. */
  #findRival({ input }: DeclaredInput, name: string): DeclaredInput | undefined {
    const negated = name.startsWith("no-") ? this.#owners.get(name.slice(3)) : undefined;
    if (negated && allowsBoolean(negated.input.type, false)) return negated;
    return this.#owners.get(name) ?? (allowsBoolean(input.type, false) ? this.#owners.get(`no-${name}`) : undefined);
  }

  #isFree(declared: DeclaredInput, name: string): boolean {
    return isFlagName(name) && !isReserved(name) && this.#findRival(declared, name) === undefined;
  }

  #claim(declared: DeclaredInput): void {
    const { diagnostics } = this.scope;
    const { input, declaration, options } = declared;
    for (const name of new Set([input.name, ...input.aliases])) {
      const location = name === input.name ? declaration.location : (options.location ?? declaration.location);
      const rival = this.#findRival(declared, name);
      if (!isFlagName(name))
        diagnostics.error(
          location,
          `"${name || input.key}" cannot be the name of a flag.`,
          "Use letters, digits and hyphens, or add it to the skip option.",
        );
      else if (isReserved(name))
        diagnostics.error(
          location,
          `--${name} is reserved by mytool.`,
          `Rename "${input.key}", or add it to the skip option.`,
        );
      else if (rival === undefined) this.#owners.set(name, declared);
      else if (this.#owners.has(name)) this.#reportTwice(declared, rival, name);
      else {
        const isNegation = this.#owners.get(`no-${name}`) !== rival;
        const [negation, switched] = isNegation ? [declared, rival] : [rival, declared];
        diagnostics.error(
          negation.declaration.location,
          `"${negation.input.key}" is --${isNegation ? name : `no-${name}`}, which already turns "${switched.input.key}" off.`,
          "Rename or skip one of them.",
        );
      }
    }
  }

  #reportTwice(declared: DeclaredInput, other: DeclaredInput, name: string): void {
    const label = ({ input, className }: DeclaredInput): string =>
      `"${input.key}"${className ? ` of ${className}` : ""}`;
    this.scope.diagnostics.error(
      (name === declared.input.name ? undefined : declared.options.location) ?? declared.declaration.location,
      `${label(declared)} and ${label(other)} (${describeLocation(other.declaration.location)}) are both --${name}.`,
      "Rename one of them.",
    );
  }
}

function isReserved(name: string): boolean {
  return GLOBAL_FLAGS.some((flag) => flag.reserved && flag.name === name);
}
