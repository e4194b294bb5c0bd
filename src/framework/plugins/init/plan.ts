import { basename } from "node:path";
import { UsageError } from "../../api/errors.js";
import { toKebabCase } from "../../spec/names.js";
import { quoteForMessage } from "../../util/escape.js";

/** What is to be made. `name` is the package's, and `words` run its one command. */
export type Plan = { readonly name: string; readonly words: readonly string[] } & (
  { readonly kind: "plugin"; readonly topic: string } | { readonly kind: "cli" }
);

export interface InitReport {
  readonly name: string;
  readonly kind: "plugin" | "cli";
  /** The files that were written or changed. */
  readonly files: readonly string[];
  /** For a package that existed: each thing that was added to it. */
  readonly changes?: readonly string[];
  readonly nextSteps: readonly string[];
}

/** Names that npm refuses, or that the new package's own tools have. */
const TAKEN = ["mytool", "node", "npm", "node_modules", "tsc", "typescript", "vitest"];

export function planCli(name: string): Plan {
  if (!/^[a-z][a-z0-9_-]{0,99}$/.test(name)) {
    throw new UsageError(
      `${quoteForMessage(name)} cannot name a program. Use lower-case letters, digits, - and _, and start with a letter.`,
    );
  }
  if (TAKEN.includes(name)) throw new UsageError(`The name ${name} is taken. Choose another for --cli.`);
  return { kind: "cli", name, words: [name, "hello"] };
}

/**
 * A plugin is named after its folder, and so is its topic.
 *
 * @param usedWords - The first words of mytool's own commands.
 */
export function planPlugin(root: string, usedWords: readonly string[]): Plan {
  const plain = toKebabCase(basename(root)).normalize("NFKD").replace(/\p{M}/gu, "");
  const slug = (plain.slice(0, 100).match(/[a-z0-9]+/g) ?? ["plugin"]).join("-");
  const name = TAKEN.includes(slug) ? `${slug}-plugin` : slug;
  const word = name.replace(/^(mytool-)?(plugin-)?/, "");
  const topic = /^[a-z]/.test(word) && ![...usedWords, "help", "index"].includes(word) ? word : `my-${word}`;
  return { kind: "plugin", name, topic, words: ["mytool", topic, "hello"] };
}

/** The commands that take a new package from nothing to a first run. */
export function listFirstSteps({ kind, words }: Plan): string[] {
  return ["npm install", "npm test", kind === "cli" ? "npm link" : "mytool plugins link", `${words.join(" ")} Ada`];
}
