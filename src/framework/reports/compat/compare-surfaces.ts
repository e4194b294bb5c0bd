import { nameProgram } from "../../runtime/program/program.js";
import { findInput } from "../../spec/inspect.js";
import type { CommandSpec } from "../../spec/types.js";
import type { Surface } from "../schema/snapshot.js";
import { compareCommands } from "./compare-commands.js";
import { acceptsWord, describeNarrowing } from "./compare-types.js";
import type { Change, Finding } from "./findings.js";

/** What a script written for `old` would meet in `current`. */
export function compareSurfaces(old: Surface, current: Surface): Finding[] {
  const [before, after] = [indexByName(old.commands), indexByName(current.commands)];
  const added = [...after.keys()].filter((name) => !before.has(name) && name !== current.program.main);
  const globalNames = old.globalFlags.map(({ name }) => name);
  const compare = function* (spec: CommandSpec): Generator<Change> {
    // Scripts name a main command by no word, so its own name may change.
    const wasMain = spec.id === old.program.main;
    const successor = after.get((wasMain && current.program.main) || spec.id);
    if (successor === undefined) return yield { kind: "removed-command", message: "the command was removed." };
    if (wasMain !== (successor.id === current.program.main))
      yield {
        kind: "changed-parsing",
        message: wasMain ? "it is no longer the main command." : "it is now the main command, and has no word.",
      };
    if (successor.id !== spec.id && before.has(successor.id) && before.get(successor.id) !== spec)
      yield { kind: "changed-meaning", message: `it now runs "${successor.id}".` };
    for (const alias of spec.aliases) {
      const target = after.get(alias);
      if (target === undefined) yield { kind: "removed-alias", message: `the alias "${alias}" was removed.` };
      else if (target !== successor)
        yield { kind: "changed-meaning", message: `the alias "${alias}" now runs "${target.id}".` };
    }
    yield* findShadows(spec, wasMain ? [""] : [spec.id, ...spec.aliases].map((name) => `${name} `), added);
    yield* compareCommands(spec, successor, globalNames);
  };
  return [
    ...[...comparePrograms(old, current)].map((change) => ({ command: "", ...change })),
    ...old.commands.flatMap((spec) => [...compare(spec)].map((change) => ({ command: spec.id, ...change }))),
  ];
}

/** A command's own name wins over another's alias, as it does on the command line. */
function indexByName(commands: readonly CommandSpec[]): Map<string, CommandSpec> {
  return new Map([
    ...commands.flatMap((spec) => spec.aliases.map((alias) => [alias, spec] as const)),
    ...commands.map((spec) => [spec.id, spec] as const),
  ]);
}

function* comparePrograms(old: Surface, current: Surface): Generator<Change> {
  // Under `run`, the later words are only where the file was.
  if (old.program.words[0] !== current.program.words[0]) {
    const message = `The program was "${nameProgram(old.program)}" and is now "${nameProgram(current.program)}".`;
    yield { kind: "renamed-program", message };
  }
  for (const { name, short, type } of old.globalFlags) {
    const flag = current.globalFlags.find((candidate) => candidate.name === name);
    if (flag === undefined) {
      yield { kind: "removed-flag", message: `The global flag --${name} was removed.` };
      continue;
    }
    if (short !== undefined && flag.short !== short)
      yield { kind: "removed-short", message: `-${short} no longer means the global flag --${name}.` };
    yield* describeNarrowing(`The global flag --${name}`, { type }, flag);
  }
}

/** A new command `a b` takes over the lines that gave `a` the value "b". */
function* findShadows(spec: CommandSpec, prefixes: readonly string[], added: readonly string[]): Generator<Change> {
  const [first] = spec.positionals;
  if (first === undefined) return;
  for (const prefix of prefixes) {
    for (const longer of added.filter((other) => other.startsWith(prefix))) {
      const [word = ""] = longer.slice(prefix.length).split(" ");
      if (acceptsWord(findInput(spec, first), word))
        yield { kind: "changed-meaning", message: `"${longer}" gave <${first}> a value, and is now a command.` };
    }
  }
}
