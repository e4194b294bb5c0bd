// The schema of each request. The types in `protocol.ts` bind the page, but not whoever else holds the token.
import * as z from "zod/mini";
import { Refusal } from "./guard.js";
import type { Api } from "./protocol.js";

export type RequestOf<Name extends keyof Api> = Parameters<Api[Name]>[0];

const count = z.int().check(z.gte(0));
const command = z.string();
const answers = z.array(z.tuple([z.string(), z.array(z.string())]));
const path = z.string().check(z.regex(/^[^\0]*$/));
const filter = z.optional(z.string());
const submission = { command, answers, stdin: z.optional(path) };

const REQUESTS: { readonly [Name in keyof Api]: z.ZodMiniType<RequestOf<Name>> } = {
  program: z.object({}),
  command: z.object({ command }),
  history: z.object({ command }),
  check: z.object(submission),
  suggest: z.object({ command, input: z.string(), prefix: z.string(), answers: z.optional(answers) }),
  browse: z.object({ path, filter, foldersOnly: z.optional(z.boolean()) }),
  discard: z.object({ path }),
  start: z.object({ ...submission, width: z.optional(count) }),
  watch: z.object({ run: count, logCount: count }),
  answer: z.object({ run: count, question: count, isYes: z.boolean() }),
  cancel: z.object({ run: count }),
  rows: z.object({
    run: count,
    from: count,
    count,
    sort: z.optional(z.object({ column: count, isDescending: z.boolean() })),
    filter,
  }),
  chart: z.object({
    run: count,
    choice: z.optional(
      z.object({
        kind: z.optional(z.enum(["histogram", "line", "bar", "scatter"])),
        x: z.optional(z.nullable(count)),
        y: z.optional(count),
        aggregate: z.optional(z.enum(["mean", "sum", "count"])),
      }),
    ),
    filter,
  }),
  text: z.object({ run: count }),
};

export function isRoute(name: string): name is keyof Api {
  return Object.hasOwn(REQUESTS, name);
}

/** The refusal names the field but never its value, which may be a secret. */
export function parseRequest<Name extends keyof Api>(name: Name, body: unknown): RequestOf<Name> {
  const parsed = z.safeParse(REQUESTS[name], body);
  if (parsed.success) return parsed.data as RequestOf<Name>;
  throw new Refusal(400, `The request's "${parsed.error.issues[0]?.path.join(".")}" is missing or not valid.`);
}
