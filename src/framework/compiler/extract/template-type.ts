// Turns a template literal type into a regular expression. In doubt it accepts: no string of the type may be refused.
import type { StringType, ValueType } from "../../spec/types.js";
import { ts } from "./typescript.js";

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

/** A union such as `${number}${Unit}` has a member for each unit. Beyond this many, they are shown and checked as one. */
const MAX_TEMPLATES = 6;

export function joinTemplates(members: readonly ValueType[]): readonly ValueType[] {
  const templates = members.flatMap((member) => (member.kind === "string" && member.template) || []);
  if (templates.length <= MAX_TEMPLATES) return members;
  // Members that differ only in their last piece of text share the rest, which keeps the pattern short.
  const endings = new Map<string, string[]>();
  for (const { pattern } of templates) {
    const [, start = "", ending = ""] = /^\^([^]*?)((?<!\\)[\w %]*)\$$/.exec(pattern) ?? [];
    endings.set(start, [...(endings.get(start) ?? []), ending]);
  }
  const pattern = `^(?:${[...endings].map(([start, all]) => `${start}(?:${all.join("|")})`).join("|")})$`;
  const label = [...templates.slice(0, 3).map((template) => template.label), "..."].join("|");
  return [
    ...members.filter((member) => !(member.kind === "string" && member.template)),
    { kind: "string", template: { pattern, label } },
  ];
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
