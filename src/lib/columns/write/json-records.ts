import { isDamaged } from "../input/codec.js";
import type { TextSource } from "../input/text-source.js";
import { faultAt, show } from "../messages.js";
import { MAX_RECORD_BYTES } from "../scan/batch.js";

/** A value to store. Only text may need a guard against being read as something else. */
export interface Field {
  readonly name: string;
  readonly text: string;
  readonly isText: boolean;
}

const [QUOTE, BACKSLASH, LF] = [34, 92, 10];
const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const TOKENS = new RegExp(String.raw`${STRING}|[{}[\],:]|[^\s{}[\],:"]+`, "g");

/** What may come between records, and the state that it leads to. `{` starts a record. */
const GRAMMAR: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  start: { "{": "start", "[": "opened" },
  opened: { "{": "after", "]": "start" },
  after: { ",": "comma", "]": "start" },
  comma: { "{": "after" },
};

/**
 * Reads the objects of a JSON array or of JSON Lines, a chunk's worth at a time.
 * `JSON.parse` alone would round long numbers, reorder keys such as "2024" and drop a repeated key.
 */
export async function* readJsonRecords(source: TextSource): AsyncGenerator<Field[][], void, undefined> {
  let state = "start";
  let [line, recordLine, depth] = [1, 1, 0];
  let [isInString, isEscaped] = [false, false];
  let parts: Buffer[] = [];
  let size = 0;
  const fail = (at: number, problem: string): Error => faultAt({ file: source.name, line: at }, "BAD_JSON", problem);

  for await (const chunk of source.read({ peek: false, chunkSize: 1 << 17 })) {
    const records: Field[][] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at]!;
      if (byte === LF) line++;
      if (isInString) {
        if (byte === LF) throw fail(line - 1, "this is not valid JSON: a string is not closed on its line.");
        isInString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
      } else if (depth > 0) {
        if (byte === QUOTE) isInString = true;
        else if (byte === 123) depth++;
        else if (byte === 125 && --depth === 0) {
          const bytes = Buffer.concat([...parts, chunk.subarray(start, at + 1)]);
          records.push(splitRecord(bytes, source, (problem) => fail(recordLine, problem)));
          [parts, size] = [[], 0];
        }
      } else if (byte !== 32 && byte !== LF && byte !== 13 && byte !== 9) {
        const next = GRAMMAR[state]?.[String.fromCharCode(byte)];
        const found = (): string => show(chunk.toString("utf8", at, at + 40).split(/[\r\n]/)[0] ?? "");
        if (next === undefined)
          throw fail(
            line,
            `${found()} is out of place. The input is a JSON array of objects, or JSON Lines with an object on each line.`,
          );
        state = next;
        if (byte === 123) [depth, start, recordLine] = [1, at, line];
      }
    }
    if (depth > 0) {
      parts.push(Buffer.from(chunk.subarray(start)));
      size += chunk.length - start;
      if (size > MAX_RECORD_BYTES)
        throw fail(recordLine, `the object is past the limit of ${MAX_RECORD_BYTES / 1e6} MB for a record.`);
    }
    source.reportProgress("Reading");
    yield records;
  }
  if (depth > 0) throw fail(recordLine, "this is not valid JSON: the object that starts here is not closed.");
  if (state !== "start") throw fail(line, "this is not valid JSON: the array is not closed.");
}

function splitRecord(bytes: Buffer, { encoding }: TextSource, fail: (problem: string) => Error): Field[] {
  const json = encoding.codec.decode(bytes, 0, bytes.length);
  if (isDamaged(json, encoding.codec, bytes, 0, bytes.length)) {
    throw fail(`the object has bytes that are not valid ${encoding.name}. Name the encoding with --encoding.`);
  }
  let keyCount: number;
  try {
    keyCount = Object.keys(JSON.parse(json) as object).length;
  } catch (error) {
    throw fail(`the object that starts here is not valid JSON: ${(error as Error).message.replace(/\p{Cc}/gu, " ")}.`);
  }
  const readString = (token: string): string =>
    token.includes("\\") ? (JSON.parse(token) as string) : token.slice(1, -1);
  const tokens = json.match(TOKENS) ?? [];
  const fields: Field[] = [];
  // After the brace, each member is a name, a colon, a value and a comma.
  for (let at = 1; at < tokens.length - 1; at++) {
    const name = readString(tokens[at]!);
    let [value, depth] = ["", 0];
    at += 2;
    do {
      const token = tokens[at++]!;
      value += token;
      depth += token === "{" || token === "[" ? 1 : token === "}" || token === "]" ? -1 : 0;
    } while (depth > 0);
    const isText = value.startsWith('"');
    fields.push({ name, isText, text: isText ? readString(value) : value === "null" ? "" : value });
  }
  if (fields.length === keyCount) return fields;
  const names = fields.map(({ name }) => name);
  throw fail(
    `the object has the key ${show(names.find((name, index) => names.indexOf(name) < index) ?? "")} twice, and one value would be lost.`,
  );
}
