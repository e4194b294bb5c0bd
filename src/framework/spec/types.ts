import type { BuiltInOptions } from "../api/options.js";

/**
 * The newest version of the spec, which is also that of a build's output. Each spec is written with the lowest version
 * that holds it: see `findLowestVersion`.
 */
export const SPEC_VERSION = 2;

/** Types that need no more description than their name. */
export type SimpleKind =
  | "file"
  | "folder"
  | "secret"
  | "number"
  | "integer"
  | "bytes"
  | "count"
  | "duration"
  | "bigint"
  | "boolean"
  | "null"
  | "date"
  | "regexp"
  | "url"
  /** Passed on as it is given: a word stays text. */
  | "unknown"
  /** A word is read as JSON, or else as text. */
  | "json";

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

export type StringType = {
  readonly kind: "string";
  /** For a template literal type: the regular expression that checks it, and the type as help shows it. */
  readonly template?: { readonly pattern: string; readonly label: string };
};
/** An `AsyncIterable` parameter, whose word is the path of a file. Without an `item` type it gives the file's bytes. */
export type StreamType = { readonly kind: "stream"; readonly item?: ValueType };
export type ListType = {
  readonly kind: "list";
  readonly container: "array" | "set";
  readonly item: ValueType;
  /** One word that is a JSON array is the whole list, and not its one item. */
  readonly acceptsJson?: boolean;
};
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
  | StringType
  | StreamType
  | ListType
  | MapType
  | TupleType;

/** How a prompt or the form asks for a value. */
export type QuestionKind =
  "confirm" | "select" | "checkboxes" | "number" | "password" | "path" | "text" | "list" | "entries" | "tuple";

export type HookName = "parse" | "validate" | "complete";

/** Limits on each number, or each string, in a value. They mean what they mean in JSON Schema. */
export interface Constraints {
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
}

/** One value that the user can give. */
export interface InputSpec extends Constraints {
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
  readonly exists?: boolean;
  /** The names of the inputs that cannot be given with this one. The build states a conflict on both sides. */
  readonly conflicts?: readonly string[];
  /** The names of the inputs that must be given whenever this one is. */
  readonly requires?: readonly string[];
  readonly group?: string;
  readonly placeholder?: string;
  /**
   * Set where the value belongs to a constructor, of a shared class or of the command's own. Such a flag may also
   * stand before or between the command's words.
   */
  readonly fromConstructor?: boolean;
  /** A constructor's letter that a flag of the command has taken. It still works before the command's words. */
  readonly leadingShort?: string;
  /** The `id` of the shared class that the value belongs to, whose options hold its hooks. */
  readonly sharedClass?: string;
  /** Set where the constraints were read from a Standard Schema. They are then only shown: the schema does the checking. */
  readonly checkedBySchema?: boolean;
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
      /** The type within one member of a union, where the members give the same flag different types. */
      readonly type?: ValueType;
    }
  | {
      readonly kind: "object";
      /** An optional object is `undefined` unless one of its inputs is given. */
      readonly required: boolean;
      /** It is `null` instead. */
      readonly orNull?: boolean;
      readonly fields: readonly { readonly key: string; readonly value: ArgumentSpec }[];
    }
  | UnionArgument
  /** What `value` makes goes through a Standard Schema, which checks and transforms it. For a stream, each item does. */
  | {
      readonly kind: "schema";
      readonly schema: ExportSpec;
      readonly value: ArgumentSpec;
      /** The schema runs even when nothing is given, to supply its default. Otherwise the argument is then `undefined`. */
      readonly required: boolean;
      /** The value is an array, and each item goes through the schema. */
      readonly each?: boolean;
      /** The author's type adds `| null` to the schema's, so null bypasses the schema. */
      readonly orNull?: boolean;
      /** The keys that an interface adds to the schema's type. They bypass the schema, and are laid over its output. */
      readonly ownKeys?: readonly string[];
    }
  /** The run's one instance of a class in `CallSpec.shared`. */
  | { readonly kind: "shared"; readonly id: string }
  | { readonly kind: "context" }
  /** The running program, which only the framework's own commands can ask for. */
  | { readonly kind: "host" }
  | { readonly kind: "omitted" };

/** A union of objects whose properties are flags. None of the inputs inside it is `required` by itself. */
export interface UnionArgument {
  readonly kind: "union";
  readonly required: boolean;
  /** A union that is not required and not given is `null` rather than `undefined`. */
  readonly orNull?: boolean;
  /** The hidden input that takes the whole object as one word of JSON, in place of the flags. */
  readonly whole: string;
  /** The input of the literal property that selects the member. Without one, the flags that are given select it. */
  readonly selector?: string;
  readonly members: readonly UnionMember[];
}

export interface UnionMember {
  /** The values of the selector that choose this member. */
  readonly when?: readonly Choice["value"][];
  /** A required object, whose fields include the selector. */
  readonly value: ArgumentSpec;
}

/** Something that one of the author's modules exports. */
export interface ExportSpec {
  /** The source file, from the project's folder, with forward slashes. */
  readonly source: string;
  readonly exportName: string;
  /** An expression at the top level of the file, which the file does not export. The build exports it as `exportName`. */
  readonly local?: string;
  /** Set where `local` starts at an export of this module, which the file imports. */
  readonly from?: string;
}

/** How to make an instance of a class. */
export interface ClassSpec {
  readonly arguments: readonly ArgumentSpec[];
  /** The names of its `@around` methods, outermost first. */
  readonly around: readonly string[];
}

export interface SharedClassSpec extends ExportSpec, ClassSpec {
  /** The class's name, which no other shared class of the package has. */
  readonly id: string;
}

/** The export is the command's function, or the class that has it as a method. */
export interface CallSpec extends ExportSpec {
  readonly method?: { readonly name: string; readonly isStatic: boolean };
  readonly arguments: readonly ArgumentSpec[];
  /** The method's class, where its constructor takes anything or it has an `@around` method. */
  readonly owner?: ClassSpec;
  /** The shared classes that the call needs, directly or through each other, and the package's global ones. */
  readonly shared?: readonly SharedClassSpec[];
  /** Whether the command has the `validate` option. */
  readonly validates?: boolean;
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
  /** The package's main command. It keeps its id, by which a host program calls it. In a topic, a main command has the topic's id instead. */
  readonly main?: boolean;
  readonly group?: string;
  readonly keywords?: readonly string[];
  readonly readOnly?: boolean;
  /** Set on the framework's own commands. */
  readonly builtIn?: BuiltInOptions;
  /** From the package's settings: the name, without its extension, of the config file to look for. */
  readonly configName?: string;
  /** From the package's settings: whether `.env` in the current folder is read. */
  readonly dotenv?: boolean;
  readonly style?: "argparse" | "gnu";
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
export type CommandSummary = Pick<
  CommandSpec,
  "id" | "aliases" | "summary" | "hidden" | "main" | "group" | "keywords" | "builtIn"
>;

/** The table of contents of a build. */
export interface BuildIndex {
  readonly version: number;
  readonly topics: readonly TopicSpec[];
  readonly commands: readonly CommandSummary[];
}
