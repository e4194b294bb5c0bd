// Reads the fields of a request. The types in `protocol.ts` bind the page, but not whoever else holds the token.
import type { Answers } from "../../runtime/bind/to-argv.js";
import type { CommandSpec } from "../../spec/types.js";
import { Refusal } from "./guard.js";

export type Body = Readonly<Record<string, unknown>>;

export function readText(body: Body, name: string): string {
  const value = body[name];
  if (typeof value !== "string") throw new Refusal(400, `"${name}" must be text.`);
  return value;
}

export function readCount(body: Body, name: string): number {
  const value = body[name];
  if (typeof value !== "number" || !Number.isSafeInteger(value) || value < 0)
    throw new Refusal(400, `"${name}" must be a whole number.`);
  return value;
}

export function readAnswers({ answers }: Body, spec: CommandSpec): Answers {
  const isAnswer = (answer: unknown): answer is [string, string[]] =>
    Array.isArray(answer) &&
    spec.inputs.some(({ name }) => name === answer[0]) &&
    Array.isArray(answer[1]) &&
    answer[1].every((word) => typeof word === "string");
  if (!Array.isArray(answers) || !answers.every(isAnswer))
    throw new Refusal(400, `"answers" must pair the inputs of "${spec.id}" with lists of words.`);
  return new Map(answers);
}
