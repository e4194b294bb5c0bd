// Reads JSON values one at a time: from JSON Lines, from values that span lines, or from the items of one array.
import { CommandError } from "../../api/errors.js";
import { parseJson } from "../../spec/values/parse-scalar.js";

/** The most characters in one line or one JSON value. */
export const MAX_RECORD_LENGTH = 64 * 1024 * 1024;

export function refuseLength(name: string, line: number): CommandError {
  return new CommandError(`${name}, line ${line}: one item is longer than the limit of 64 MiB.`, { code: "BAD_INPUT" });
}

export function countLineEnds(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = text.indexOf("\n", start); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** @param isOneArray - The values are the items of an array. More arrays may follow it. */
export async function* splitJson(
  pieces: AsyncIterable<string>,
  name: string,
  isOneArray: boolean,
): AsyncGenerator<{ data: unknown[]; lines: number[] }> {
  const splitter = new JsonSplitter(name, isOneArray);
  for await (const piece of pieces) {
    const batch = { data: [], lines: [] };
    try {
      splitter.read(piece, batch);
    } finally {
      // The values before a fault are given first, as they would be if the pieces had fallen otherwise.
      yield batch;
    }
  }
  const last = { data: [], lines: [] };
  splitter.read("\n", last);
  yield last;
  splitter.end();
}

/** Finds where each value ends by its brackets and quotes alone. `JSON.parse` does the checking. */
class JsonSplitter {
  #line = 1;
  #isInArray = false;
  /** Whether the array has had a value since its last comma. */
  #needsComma = false;
  /** The value being read, if one is open. */
  #value: { text: string; readonly line: number } | undefined;
  #depth = 0;
  #isInString = false;
  #isEscaped = false;

  constructor(
    private readonly name: string,
    private readonly isOneArray: boolean,
  ) {}

  read(piece: string, batch: { data: unknown[]; lines: number[] }): void {
    let start = 0;
    const close = (end: number): void => {
      const { text = "", line = 0 } = this.#value ?? {};
      batch.data.push(this.#parse(text + piece.slice(start, end), line));
      batch.lines.push(line);
      [this.#value, this.#needsComma] = [undefined, this.#isInArray];
    };
    for (let at = 0; at < piece.length; at++) {
      const character = piece.charAt(at);
      if (this.#isInString) {
        if (character === "\n") throw this.#refuse(this.#line, "a string is not closed on its line");
        this.#isInString = this.#isEscaped || character !== '"';
        this.#isEscaped = !this.#isEscaped && character === "\\";
        continue;
      }
      const isSpace = character === " " || character === "\n" || character === "\r" || character === "\t";
      if (this.#value && this.#depth === 0 && (isSpace || character === "," || character === "]")) close(at);
      if (character === "\n") this.#line++;
      if (isSpace || (this.#value === undefined && this.#readPunctuation(character))) continue;
      if (this.#value === undefined) [this.#value, start] = [{ text: "", line: this.#line }, at];
      if (character === '"') this.#isInString = true;
      else if (character === "{" || character === "[") this.#depth++;
      else if ((character === "}" || character === "]") && --this.#depth <= 0) close(at + 1);
    }
    if (this.#value === undefined) return;
    this.#value.text += piece.slice(start);
    if (this.#value.text.length > MAX_RECORD_LENGTH) throw refuseLength(this.name, this.#value.line);
  }

  end(): void {
    if (this.#value || this.#isInArray)
      throw this.#refuse(
        this.#value?.line ?? this.#line - 1,
        `the input ends before this ${this.#value ? "value" : "array"} does`,
      );
  }

  /** Takes a bracket or a comma of the array around the values, and says whether the character was one. */
  #readPunctuation(character: string): boolean {
    if (!this.isOneArray) return false;
    if (!this.#isInArray && character !== "[")
      throw this.#refuse(this.#line, "there is more after the end of the array");
    if (!this.#isInArray || character === "]") this.#isInArray = !this.#isInArray;
    else if (character !== "," && !this.#needsComma) return false;
    else if (character !== "," || !this.#needsComma)
      throw this.#refuse(this.#line, "the items of an array need one comma between them");
    this.#needsComma = false;
    return true;
  }

  #parse(text: string, line: number): unknown {
    try {
      return parseJson(text);
    } catch (cause) {
      throw this.#refuse(line, "this value is not valid JSON", cause);
    }
  }

  #refuse(line: number, reason: string, cause?: unknown): CommandError {
    return new CommandError(`${this.name}, line ${line}: ${reason}.`, { code: "BAD_INPUT", cause });
  }
}
