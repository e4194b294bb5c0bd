// Asks for a value that has parts, one part at a time, and gives the words that the command line would take.
import { isDeepStrictEqual } from "node:util";
import { describeType } from "../../../runtime/help/describe-input.js";
import { isRepeatable } from "../../../spec/inspect.js";
import type { FieldType, ListType, MapType, TupleType, ValueType } from "../../../spec/types.js";
import { parseWords } from "../../../spec/values/convert.js";
import { joinTupleItems } from "../../completion/value-words.js";
import type { Question, Words } from "../asker.js";
import { askWord } from "./ask-word.js";
import { askYesNo } from "./line-prompt.js";
import type { Terminal } from "./terminal.js";

const NO_MORE = "no more";

export class PartsAsker {
  constructor(
    private readonly terminal: Terminal,
    private readonly question: Question,
  ) {}

  /** @param kept - The entries of a list or a record that are added to. */
  ask(label: string, type: ValueType, kept: Words = []): Promise<Words> {
    if (type.kind === "list") return this.#askItems(label, type, [...kept]);
    if (type.kind === "map") return this.#askEntries(label, type, [...kept]);
    if (type.kind === "tuple") return this.#askTuple(label, type).then((items) => joinTupleItems(type, items));
    return this.#askPart(label, type).then((word) => (word === undefined ? [] : [word]));
  }

  async #askItems(label: string, { item }: ListType, words: string[]): Promise<Words> {
    for (;;) {
      const word = await this.#askPart(`${label} #${words.length + 1}`, item, NO_MORE);
      if (word === undefined) return words;
      words.push(word);
    }
  }

  async #askEntries(label: string, type: MapType, words: string[]): Promise<Words> {
    const check = async (word: string): Promise<string | undefined> =>
      word === "" || word.includes("=")
        ? "expected a key alone, with no =. Its value is asked next."
        : this.question.checkPart(type.key, word);
    for (;;) {
      const hint = `Enter alone for ${NO_MORE}.`;
      const key = await askWord(this.terminal, { label: `${label} key`, hint, type: type.key, skip: NO_MORE, check });
      if (key === undefined) return words;
      const values =
        type.value.kind === "list"
          ? await this.ask(`${label} ${key}`, type.value)
          : [await this.#askPart(`${label} ${key}`, type.value)];
      words.push(...values.map((value) => `${key}=${value}`));
    }
  }

  async #askTuple(label: string, { items, required, rest }: TupleType): Promise<Words> {
    const words: string[] = [];
    for (let type = items[0] ?? rest; type !== undefined; type = items[words.length] ?? rest) {
      const position = `${label} #${words.length + 1}${rest ? "" : ` of ${items.length}`}`;
      const word = await this.#askPart(position, type, words.length < required ? undefined : NO_MORE);
      if (word === undefined) break;
      words.push(word);
    }
    return words;
  }

  /** One word. A structure inside another is JSON. */
  async #askPart(label: string, type: ValueType, skip?: string): Promise<string | undefined> {
    const { terminal, question } = this;
    if (type.kind === "object" || type.kind === "tuple" || isRepeatable(type)) {
      if (skip !== undefined && !(await askYesNo(terminal, { label: `Give ${label}?`, initial: false })))
        return undefined;
      return JSON.stringify(await this.#askStructure(label, type));
    }
    return askWord(terminal, {
      label,
      hint: [
        type.kind !== "choice" && `(${describeType(type)})`,
        type.kind !== "choice" && skip && `Enter alone for ${skip}.`,
      ]
        .filter(Boolean)
        .join(" "),
      type,
      skip,
      complete: question.complete,
      check: (word) => question.checkPart(type, word),
    });
  }

  async #askStructure(label: string, type: ValueType): Promise<unknown> {
    if (type.kind === "object") return this.#askFields(label, type.fields);
    if (type.kind === "list") return (await this.ask(label, type)).map((word) => toDatum(type.item, word));
    // A record reads a list of key=value words as well as an object.
    if (type.kind !== "tuple") return this.ask(label, type);
    const items = await this.#askTuple(label, type);
    return items.map((word, index) => toDatum(type.items[index] ?? type.rest ?? type, word));
  }

  async #askFields(label: string, fields: readonly FieldType[]): Promise<object> {
    const entries: [string, unknown][] = [];
    for (const { key, type, required } of fields) {
      const word = await this.#askPart(`${label} ${key}`, type, required ? undefined : "none");
      if (word !== undefined) entries.push([key, toDatum(type, word)]);
    }
    return Object.fromEntries(entries);
  }
}

/** The value itself where JSON can hold it, so that 7 in `number | string` stays a number. Else the word. */
function toDatum(type: ValueType, word: string): unknown {
  if (type.kind === "object" || type.kind === "tuple" || isRepeatable(type)) return JSON.parse(word);
  const value = parseWords(type, [word], {});
  return typeof value !== "bigint" && isDeepStrictEqual(JSON.parse(JSON.stringify(value)), value) ? value : word;
}
