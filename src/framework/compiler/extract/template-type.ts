// Turns a template literal type into a regular expression. In doubt it accepts: no string of the type may be refused.
import { ts } from "ts-morph";
import type { StringType } from "../../spec/types.js";

const ANY_TEXT = "[\\s\\S]*";
const RADIX = "0[xX][\\da-fA-F]+|0[oO][0-7]+|0[bB][01]+";
const NUMBER = `(?:[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?|${RADIX})`;
const BIGINT = `-?(?:0|[1-9]\\d*|${RADIX})`;
/** Only ASCII letters are checked, since JSON Schema's validators do not agree on Unicode properties. */
const CASES: Readonly<Record<string, string>> = {
  Uppercase: "[^a-z]*",
  Lowercase: "[^A-Z]*",
  Capitalize: `(?:[^a-z]${ANY_TEXT})?`,
  Uncapitalize: `(?:[^A-Z]${ANY_TEXT})?`,
};

export function readStringType(checker: ts.TypeChecker, type: ts.Type): StringType {
  const template = findTemplate(type);
  const pattern = template ? toPattern(template) : ANY_TEXT;
  if (template === undefined || pattern.replaceAll(ANY_TEXT, "") === "") return { kind: "string" };
  const label = checker.typeToString(template, undefined, ts.TypeFormatFlags.InTypeAlias).replace(/^`(.*)`$/, "$1");
  return { kind: "string", template: { pattern: `^${pattern}$`, label } };
}

function listParts(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}

function findTemplate(type: ts.Type): ts.Type | undefined {
  return listParts(type).find(({ flags }) => flags & (ts.TypeFlags.TemplateLiteral | ts.TypeFlags.StringMapping));
}

function toPattern(type: ts.Type): string {
  if (listParts(type).some(({ flags }) => flags & ts.TypeFlags.Number)) return NUMBER;
  if (listParts(type).some(({ flags }) => flags & ts.TypeFlags.BigInt)) return BIGINT;
  const template = findTemplate(type);
  if (template === undefined) return ANY_TEXT;
  if (template.flags & ts.TypeFlags.StringMapping) return CASES[template.symbol.name] ?? ANY_TEXT;
  const { texts, types } = template as ts.TemplateLiteralType;
  return texts
    .map((text, index) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&") + (types[index] ? toPattern(types[index]) : ""))
    .join("");
}
