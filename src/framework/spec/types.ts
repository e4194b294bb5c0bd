/** The version of the spec, which is also that of a build's output. Raise it only with a reader for the old one. */
export const SPEC_VERSION = 1;

/** Types that need no more description than their name. */
export type SimpleKind =
  | "string"
  | "file"
  | "folder"
  | "secret"
  | "number"
  | "integer"
  | "bytes"
  | "bigint"
  | "boolean"
  | "null"
  | "date"
  | "regexp"
  | "url"
  | "unknown";

export interface Choice {
  /** What the user types: a literal's text, or the name of a numeric enum's member. */
  readonly word: string;
  readonly value: string | number | boolean;
  /** A string enum member's name, which is accepted too. */
  readonly alias?: string;
}

export interface FieldType {
  readonly key: string;
  readonly type: ValueType;
  readonly required: boolean;
}

export type ListType = { readonly kind: "list"; readonly container: "array" | "set"; readonly item: ValueType };
export type MapType = {
  readonly kind: "map";
  readonly container: "record" | "map";
  readonly key: ValueType;
  readonly value: ValueType;
};
export type TupleType = {
  readonly kind: "tuple";
  readonly items: readonly ValueType[];
  /** How many of the items must be given. */
  readonly required: number;
  readonly rest?: ValueType;
};

export type ValueType =
  | { readonly kind: SimpleKind }
  | { readonly kind: "choice"; readonly choices: readonly Choice[] }
  /** Read by the author's `parse` function. */
  | { readonly kind: "custom"; readonly name: string }
  /** The members, in the order in which they are tried. */
  | { readonly kind: "union"; readonly members: readonly ValueType[] }
  /** An object inside a collection or a union, given as JSON. Any other object becomes one input for each property. */
  | { readonly kind: "object"; readonly fields: readonly FieldType[] }
  | ListType
  | MapType
  | TupleType;

/** How a prompt or the form asks for a value. */
export type QuestionKind =
  "confirm" | "select" | "checkboxes" | "number" | "password" | "path" | "text" | "list" | "entries" | "tuple";

export type HookName = "parse" | "validate" | "complete";

/** One value that the user can give. */
export interface InputSpec {
  /** The long flag without its dashes, such as `max-size` or `db.host`. */
  readonly name: string;
  /** The name in the source, such as `maxSize`, under which the author's options list it. */
  readonly key: string;
  readonly type: ValueType;
  readonly question: QuestionKind;
  /** Whether it is always needed. A field of an optional object is needed only with the others: see `ArgumentSpec`. */
  readonly required: boolean;
  readonly description: string;
  readonly aliases: readonly string[];
  readonly short?: string;
  readonly env?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  /** A constant default, as the words that would give it. It is only shown: the function applies its own. */
  readonly default?: readonly string[];
  /** The default as the doc comment describes it, where it is no constant. */
  readonly defaultText?: string;
  /** The reason, which may be empty. */
  readonly deprecated?: string;
  readonly hidden?: boolean;
  /** The functions that the author supplies at run time. */
  readonly hooks?: readonly HookName[];
}

/** How to make one of the function's arguments from the inputs. */
export type ArgumentSpec =
  | {
      readonly kind: "input";
      readonly name: string;
      /** Needed whenever the object around it is made. */
      readonly required: boolean;
      readonly spread?: boolean;
      /** Filled from the input's `default` when the object around it is made, as that object's own default then is not used. */
      readonly fallback?: boolean;
      /** What fills it where no words would give that default, as JSON text. */
      readonly json?: string;
    }
  | {
      readonly kind: "object";
      /** An optional object is `undefined` unless one of its inputs is given. */
      readonly required: boolean;
      /** It is `null` instead. */
      readonly orNull?: boolean;
      readonly fields: readonly { readonly key: string; readonly value: ArgumentSpec }[];
    }
  | { readonly kind: "context" }
  | { readonly kind: "omitted" };

export interface CallSpec {
  /** The source file, from the project's folder, with forward slashes. */
  readonly source: string;
  /** The export that is the function or its class. */
  readonly exportName: string;
  readonly method?: { readonly name: string; readonly isStatic: boolean };
  readonly arguments: readonly ArgumentSpec[];
  /** The third argument of the `present` option, where the command has one. */
  readonly present?: ArgumentSpec;
}

export interface Example {
  /** The prose before the code. It may be empty. */
  readonly caption: string;
  /** Command lines or code, one line each. */
  readonly lines: readonly string[];
}

/** All that is known of a command. Plain JSON: every stage after extraction reads this and nothing else. */
export interface CommandSpec {
  readonly version: number;
  /** The words that name it, joined by spaces. */
  readonly id: string;
  readonly aliases: readonly string[];
  readonly summary: string;
  readonly remarks?: string;
  readonly returns?: string;
  readonly deprecated?: string;
  readonly examples: readonly Example[];
  readonly hidden?: boolean;
  readonly style?: "argparse";
  readonly passThrough?: boolean;
  readonly writes?: boolean;
  /** `unless` names the boolean input that makes a run harmless. */
  readonly destructive?: { readonly unless?: string };
  readonly inputs: readonly InputSpec[];
  /** Names of the inputs that can be given without a flag, in order. */
  readonly positionals: readonly string[];
  readonly call: CallSpec;
}

export interface TopicSpec {
  readonly id: string;
  readonly summary: string;
}

/** What is needed to find and list a command, without reading its whole spec. */
export type CommandSummary = Pick<CommandSpec, "id" | "aliases" | "summary" | "hidden">;

/** The table of contents of a build. */
export interface BuildIndex {
  readonly version: number;
  readonly topics: readonly TopicSpec[];
  readonly commands: readonly CommandSummary[];
}
