import { chooseQuestion } from "../../src/framework/spec/inspect.js";

/** A spec for the pure stages, from each input's name and its type, or its type and options. */
export function makeSpec(inputs: Record<string, any>, options: Record<string, any> = {}): any {
  const list = Object.entries(inputs).map(([name, given]) => {
    const { type, ...rest } = typeof given === "string" ? { type: given } : given;
    const full = typeof type === "string" ? { kind: type } : type;
    return {
      name,
      key: name,
      type: full,
      question: chooseQuestion(full),
      required: false,
      description: "",
      aliases: [],
      ...rest,
    };
  });
  const call = {
    source: "a.ts",
    exportName: "act",
    arguments: list.map(({ name, required }) => ({ kind: "input", name, required })),
  };
  return {
    version: 2,
    id: "act",
    aliases: [],
    summary: "",
    examples: [],
    positionals: [],
    inputs: list,
    call,
    ...options,
  };
}

export const listOf = (kind: string) => ({ kind: "list", container: "array", item: { kind } });
export const unionOf = (...kinds: string[]) => ({ kind: "union", members: kinds.map((kind) => ({ kind })) });
