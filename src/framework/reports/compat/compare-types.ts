// Whether one type takes all that another took, as words on a command line and as data in a config file.
import { allowsBoolean, membersOf } from "../../spec/inspect.js";
import type { Choice, Constraints, InputSpec, TupleType, ValueType } from "../../spec/types.js";
import { parseDatum, parseWords } from "../../spec/values/convert.js";
import { labelType, type Kind } from "../../spec/values/kinds.js";
import { quoteForMessage } from "../../util/escape.js";
import type { Change } from "./findings.js";

type Typed = Pick<InputSpec, "type"> & Constraints;
type PlainKind = Exclude<Kind, "union" | "choice" | "boolean" | "list" | "map" | "tuple" | "object" | "stream">;

const TEXT: readonly Kind[] = ["string", "secret"];

/** The kinds that take all that each takes. A number does not widen to text, which a config file must put in quotes. */
const WIDER: Readonly<Record<PlainKind, readonly Kind[]>> = {
  ...{ string: TEXT, secret: TEXT, file: TEXT, folder: TEXT, date: TEXT, regexp: TEXT, url: TEXT, custom: TEXT },
  ...{ number: [], bigint: [], bytes: [], duration: [], count: [], null: [], json: [], unknown: ["json"] },
  integer: ["number", "bigint"],
};

export function acceptsWord({ type, ...range }: Typed, word: string): boolean {
  return attempt(() => parseWords(type, [word], range)) !== undefined;
}

function attempt(parse: () => unknown): unknown {
  try {
    return parse();
  } catch {
    return undefined;
  }
}

export function* describeNarrowing(label: string, old: Typed, current: Typed): Generator<Change> {
  const comparison = new Comparison(old, current);
  const standsAlone = ({ type }: Typed): boolean => allowsBoolean(type, true) || type.kind === "count";
  if (!comparison.covers(current.type, old.type) || (standsAlone(old) && !standsAlone(current))) {
    const [before, after] = [formatType(old.type), formatType(current.type)];
    return yield { kind: "narrowed-type", message: `the type of ${label} was ${before} and is now ${after}.` };
  }
  const { lost, changed } = comparison;
  const list = (words: Set<string>): string => [...words].map(quoteForMessage).join(", ");
  if (lost.size > 0) yield { kind: "narrowed-choice", message: `${label} no longer takes ${list(lost)}.` };
  if (changed.size > 0)
    yield { kind: "changed-meaning", message: `${label} now takes ${list(changed)} for another choice.` };
}

/** In full, where help has only "json". */
function formatType(type: ValueType): string {
  switch (type.kind) {
    case "list":
      return `a list of ${formatType(type.item)}`;
    case "stream":
      return `a stream of ${type.item ? formatType(type.item) : "bytes"}`;
    case "map":
      return `a map of ${formatType(type.key)} to ${formatType(type.value)}`;
    case "union":
      return type.members.map(formatType).join("|");
    case "tuple": {
      const items = type.items.map((item, index) => formatType(item) + (index < type.required ? "" : "?"));
      return `[${[...items, ...(type.rest ? [`${formatType(type.rest)}...`] : [])].join(", ")}]`;
    }
    case "object":
      return `{${type.fields.map((field) => `${field.key}${field.required ? "" : "?"}: ${formatType(field.type)}`).join(", ")}}`;
    default:
      return labelType(type);
  }
}

/** A choice that is gone does not fail `covers`: it is noted, so that the report can name it. */
class Comparison {
  readonly lost = new Set<string>();
  readonly changed = new Set<string>();

  constructor(
    private readonly old: Typed,
    private readonly current: Typed,
  ) {}

  covers(wide: ValueType, narrow: ValueType): boolean {
    if (wide.kind === "unknown" || wide.kind === "json") return true;
    if (narrow.kind === "union") return narrow.members.every((member) => this.covers(wide, member));
    // A list takes one item given alone.
    if (wide.kind === "list" && !["list", "tuple", "map"].includes(narrow.kind)) return this.covers(wide.item, narrow);
    if (narrow.kind === "choice") return this.#coversChoices(wide, narrow.choices);
    if (narrow.kind === "boolean")
      return wide.kind === "count" || (allowsBoolean(wide, true) && allowsBoolean(wide, false));
    if (wide.kind === "union") return this.#coversByMember(wide.members, narrow);
    switch (narrow.kind) {
      case "list":
        return wide.kind === "list" && this.covers(wide.item, narrow.item);
      case "map":
        return (
          wide.kind === "map" &&
          (wide.key.kind === "string" || this.covers(wide.key, narrow.key)) &&
          this.covers(wide.value, narrow.value)
        );
      case "tuple":
        return wide.kind === "tuple" && this.#coversTuple(wide, narrow);
      case "object":
        return (
          wide.kind === "object" &&
          narrow.fields.every(({ key, type }) =>
            wide.fields.some((field) => field.key === key && this.covers(field.type, type)),
          ) &&
          wide.fields.every(
            ({ key, required }) => !required || narrow.fields.some((field) => field.key === key && field.required),
          )
        );
      case "stream":
        return (
          wide.kind === "stream" && (wide.item && narrow.item ? this.#coversItems(wide.item, narrow.item) : !wide.item)
        );
      default: {
        const template = wide.kind === "string" ? wide.template : undefined;
        if (template) return narrow.kind === "string" && narrow.template?.pattern === template.pattern;
        const isCount = narrow.kind === "integer" && (this.old.minimum ?? -1) >= 0;
        return (
          wide.kind === narrow.kind || WIDER[narrow.kind].includes(wide.kind) || (isCount && wide.kind === "bytes")
        );
      }
    }
  }

  /** A stream passes over the columns that its type lacks, so dropping a field from the type loses nothing. */
  #coversItems(wide: ValueType, narrow: ValueType): boolean {
    if (wide.kind !== "object" || narrow.kind !== "object") return this.covers(wide, narrow);
    return this.covers(wide, {
      ...narrow,
      fields: narrow.fields.filter(({ key }) => wide.fields.some((field) => field.key === key)),
    });
  }

  /** A member that loses nothing is preferred, and the losses of those that were only tried do not count. */
  #coversByMember(members: readonly ValueType[], narrow: ValueType): boolean {
    const isWhole = (member: ValueType): boolean => {
      const trial = new Comparison(this.old, this.current);
      return trial.covers(member, narrow) && trial.lost.size + trial.changed.size === 0;
    };
    return members.some(isWhole) || members.some((member) => this.covers(member, narrow));
  }

  #coversTuple(wide: TupleType, narrow: TupleType): boolean {
    const length = narrow.rest ? Math.max(narrow.items.length, wide.items.length) + 1 : narrow.items.length;
    const coversItem = (index: number): boolean => {
      const [wider, narrower] = [wide.items[index] ?? wide.rest, narrow.items[index] ?? narrow.rest];
      return wider !== undefined && narrower !== undefined && this.covers(wider, narrower);
    };
    return wide.required <= narrow.required && Array.from({ length }, (_, index) => index).every(coversItem);
  }

  #coversChoices(wide: ValueType, choices: readonly Choice[]): boolean {
    if (wide.kind === "custom") return false;
    const hasChoices = membersOf(wide).some(({ kind }) => kind === "choice");
    const read = (datum: unknown): unknown => attempt(() => parseDatum(wide, datum, this.current));
    const wasAllowed = ({ value }: Choice): boolean =>
      typeof value !== "number" || (value >= (this.old.minimum ?? value) && value <= (this.old.maximum ?? value));
    for (const { word, value, alias } of choices.filter(wasAllowed)) {
      const meaning = read(word);
      if (meaning === undefined) this.lost.add(word);
      else if (read(value) === undefined && (!hasChoices || String(value) === word)) return false;
      else if (hasChoices) {
        // An enum's member can also be given by its number or by its name.
        for (const other of [String(value), alias ?? word]) {
          if (read(other) === undefined) this.lost.add(other);
          else if (read(other) !== meaning && read(other) !== other) this.changed.add(other);
        }
      }
    }
    return true;
  }
}
