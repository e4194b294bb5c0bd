// Values whose types cannot be flags. A type that many commands share gives one error, which names them.
import { findFolderHolding } from "../../runtime/program/package.js";
import type { Declaration } from "./declarations.js";
import type { Scope } from "./scope.js";
import type { ts } from "./typescript.js";

/** The type cannot be typed on a command line. The message completes "its type …". */
export class UnsupportedType extends Error {
  /** @param holder - The type inside a collection or an object that the message is about. */
  constructor(
    readonly reason: string,
    readonly remedy: keyof typeof REMEDIES = "parser",
    readonly holder?: string,
  ) {
    super(holder === undefined ? reason : `holds ${holder}, which ${reason}`);
  }
}

const REMEDIES = {
  parser: (key: string) => `Give it a parser (parameters: { ${/^\w+$/.test(key) ? key : `"${key}"`}: { parse } })`,
  type: () => "Give it a type such as string",
  stream: () => "Declare it as an AsyncIterable",
  import: () => "Check its name and its import, and that the package is installed",
};

export interface TypeFault {
  readonly key: string;
  readonly declaration: Declaration;
  /** The parameter that is the value, or holds it. */
  readonly parameter: Declaration;
  /** The key of the value or of the nearest object around it that is optional, and so can be skipped. */
  readonly skippable: string | undefined;
  readonly error: UnsupportedType;
}

export function describeFault(checker: ts.TypeChecker, { key, declaration, error }: TypeFault): string {
  const name = checker.typeToString(declaration.type).replace(/ \| undefined$/, "");
  return `"${key || "options"}" cannot be a flag: its type, ${name}, ${error.message}.`;
}

const MAX_NAMES_SHOWN = 30;

export function reportTypeFaults(
  { checker, diagnostics, root }: Scope,
  commands: readonly { readonly id: string; readonly faults: readonly TypeFault[] }[],
): void {
  const groups = new Map<unknown, { first: TypeFault; faults: TypeFault[]; ids: Set<string> }>();
  for (const { id, faults } of commands) {
    for (const fault of faults) {
      const first = faults.find(({ parameter }) => parameter === fault.parameter) ?? fault;
      const origin = findOrigin(checker, first);
      const group = groups.get(origin) ?? { first, faults: [], ids: new Set() };
      group.faults.push(fault);
      groups.set(origin, { ...group, ids: group.ids.add(id) });
    }
  }
  for (const { first, faults, ids } of groups.values()) {
    const others = new Set(faults.map(({ key }) => key).filter((key) => key !== first.key));
    const cause = [describeFault(checker, first), others.size > 0 && `Nor can ${listNames(others)}.`];
    if (first.error.remedy === "import" && findFolderHolding(".pnp.cjs", root) !== undefined) {
      const fix = 'Put "nodeLinker: node-modules" in .yarnrc.yml, and run "yarn install".';
      diagnostics.error(
        first.declaration.location,
        `${cause[0]} mytool cannot read packages that Yarn Plug'n'Play installs.`,
        fix,
      );
      continue;
    }
    if (ids.size === 1 && others.size === 0) {
      diagnostics.error(first.declaration.location, describeFault(checker, first), suggestFix(first));
      continue;
    }
    const parameters = listNames(new Set(faults.map(({ parameter }) => parameter.name ?? "options")));
    const users = ids.size === 1 ? "the command" : `${ids.size} commands:`;
    cause.push(`This is the parameter ${parameters} of ${users} ${listNames(ids)}.`);
    const skip = `@skip ${[...new Set(faults.map(({ skippable, key }) => skippable ?? key))].join(" ")}`;
    const required = new Set(faults.flatMap(({ skippable, key }) => (skippable === undefined ? key : [])));
    const start = required.size > 0 ? `make ${listNames(required)} optional and add` : "add";
    const fix = `${REMEDIES[first.error.remedy](first.key)}, or ${start} "${skip}" to the doc comment of each command.`;
    diagnostics.error(first.declaration.location, cause.filter(Boolean).join(" "), fix);
  }
}

/** What the commands that have the same fault have in common: a property, or the named type of a parameter. */
function findOrigin(checker: ts.TypeChecker, { declaration, parameter }: TypeFault): unknown {
  const type = checker.getNonNullableType(declaration.type);
  const isNamed = type.aliasSymbol !== undefined || type.isClassOrInterface();
  return declaration === parameter && isNamed && type.flags !== checker.getAnyType().flags
    ? type
    : declaration.location;
}

function listNames(names: ReadonlySet<string>): string {
  const shown = [...names].slice(0, MAX_NAMES_SHOWN).map((name) => `"${name}"`);
  return shown.join(", ") + (names.size > shown.length ? ` and ${names.size - shown.length} more` : "");
}

function suggestFix({ error, key, skippable }: TypeFault): string {
  const remedy = REMEDIES[error.remedy](key);
  if (error.remedy === "import") return `${remedy}.`;
  const skip =
    skippable === undefined ? "make it optional and add it" : `add ${skippable === key ? "it" : `"${skippable}"`}`;
  return `${remedy}, or ${skip} to the skip option.`;
}
