// Reads a config file's bytes into data. No message quotes the file, which may hold secrets.
import type * as Yaml from "yaml";
import { UsageError } from "../../api/errors.js";
import { Word } from "../../spec/values/parse-value.js";

export async function parseConfig(path: string, bytes: Buffer): Promise<unknown> {
  const extension = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase();
  const text = decode(path, bytes);
  if (text.trim() === "") throw new UsageError(`The config file ${path} is empty.`);
  if (extension === "toml") return parseToml(path, text);
  if (extension === "yaml" || extension === "yml") return parseYaml(path, text);
  if (extension === "json" || text.trimStart().startsWith("{")) return parseJson(path, text);
  throw new UsageError(`Cannot tell the format of ${path}: a config file's name ends in .json, .toml, .yaml or .yml.`);
}

function decode(path: string, bytes: Buffer): string {
  const isLittle = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0);
  const isBig = (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0);
  try {
    const decoder = new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8", { fatal: true });
    return decoder.decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    throw new UsageError(`${path} is neither UTF-8 nor UTF-16. Save it as UTF-8.`);
  }
}

function refuse(path: string, format: string, reason: string, at?: { line: number; column: number }): never {
  throw new UsageError(
    `${path}${at ? `:${at.line}:${at.column}` : ""} is not valid ${format}: ${reason.replace(/[.:]$/, "")}.`,
  );
}

/** JSON is also YAML, whose parser says where a fault is when `JSON.parse` does not, and shows a repeated key. */
async function parseJson(path: string, text: string): Promise<unknown> {
  const yaml = await import("yaml");
  const document = yaml.parseDocument(text, { schema: "json", uniqueKeys: false, prettyErrors: false });
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    const [, reason, position] = /^(.*?)(?: in JSON)? at position (\d+)/.exec((error as Error).message) ?? [];
    const offset = position === undefined ? (document.errors[0]?.pos[0] ?? text.length) : Number(position);
    refuse(path, "JSON", reason ?? "expected a value, with text in double quotes and no comment", locate(text, offset));
  }
  const repeated = findRepeatedKey(yaml, document);
  return repeated === undefined ? data : refuse(path, "JSON", "this key is repeated", locate(text, repeated));
}

function locate(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** Gives its offset. The library's own check takes quadratic time. */
function findRepeatedKey({ visit, isScalar }: typeof Yaml, document: Yaml.Document): number | undefined {
  let offset: number | undefined;
  visit(document, {
    Map(_role, { items }) {
      const seen = new Set<string>();
      for (const key of items.map((pair) => pair.key).filter(isScalar)) {
        const name = key.source ?? String(key.value);
        if (seen.has(name)) offset ??= key.range?.[0];
        seen.add(name);
      }
    },
  });
  return offset;
}

async function parseToml(path: string, text: string): Promise<unknown> {
  const { parse, TomlError } = await import("smol-toml");
  try {
    return datesToWords(parse(text, { integersAsBigInt: "asNeeded" }));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    return refuse(path, "TOML", error.message.split("\n")[0]?.replace("Invalid TOML document: ", "") ?? "", error);
  }
}

/** A TOML date's `toISOString` gives it as it was written, with or without a zone. */
function datesToWords(value: unknown): unknown {
  if (value instanceof Date) return new Word(value.toISOString());
  if (Array.isArray(value)) return value.map(datesToWords);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, datesToWords(inner)]));
}

async function parseYaml(path: string, text: string): Promise<unknown> {
  const yaml = await import("yaml");
  const document = yaml.parseDocument(text, { prettyErrors: false, uniqueKeys: false, merge: true });
  const [error] = document.errors;
  if (error !== undefined) refuse(path, "YAML", error.message.split(":")[0] ?? "", locate(text, error.pos[0]));
  const repeated = findRepeatedKey(yaml, document);
  if (repeated !== undefined) refuse(path, "YAML", "this key is repeated", locate(text, repeated));
  // Left to itself YAML reads 007 as 7 and 7.30 as 7.3. An unquoted scalar is a word, and its input's type decides.
  yaml.visit(document, {
    Scalar(role, node) {
      if (node.type !== "PLAIN" || node.value === null || node.source === undefined || node.source === "<<" || node.tag)
        return;
      const isExact = String(node.value) === node.source;
      node.value = role === "key" ? node.source : new Word(node.source, isExact ? node.value : node.source);
    },
  });
  try {
    return document.toJS() ?? {};
  } catch (failure) {
    return refuse(path, "YAML", (failure as Error).message);
  }
}
