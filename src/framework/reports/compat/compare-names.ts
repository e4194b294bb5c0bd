// Whether every way to name an input still names the same one: flag, alias, short flag and environment variable.
import { FlagTable, type Flag } from "../../runtime/bind/flag-table.js";
import { findInput, isSwitch, labelInput } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import type { Change } from "./findings.js";

export interface Pairing {
  readonly old: CommandSpec;
  readonly current: CommandSpec;
  /** What each old input has become. One that was removed has no entry. */
  readonly successors: ReadonlyMap<InputSpec, InputSpec>;
}

/** An input is followed by its name, which may now be an alias, or else by its place among the positionals. */
export function pairInputs(old: CommandSpec, current: CommandSpec): Pairing {
  const successors = new Map<InputSpec, InputSpec>();
  for (const input of old.inputs) {
    const successor = findByName(current, input.name);
    if (successor !== undefined) successors.set(input, successor);
  }
  for (const [index, name] of old.positionals.entries()) {
    const [input, candidate] = [findInput(old, name), findByName(current, current.positionals[index])];
    if (candidate !== undefined && !successors.has(input) && ![...successors.values()].includes(candidate))
      successors.set(input, candidate);
  }
  return { old, current, successors };
}

function findByName({ inputs }: CommandSpec, name: string | undefined): InputSpec | undefined {
  return inputs.find((input) => [input.name, ...input.aliases].some((spelling) => spelling === name));
}

export function* compareNames(
  { old, current, successors }: Pairing,
  globalNames: readonly string[],
): Generator<Change> {
  for (const input of old.inputs) {
    const successor = successors.get(input);
    if (successor === undefined) yield { kind: "removed-flag", message: `${labelInput(old, input)} was removed.` };
    else if (findByName(current, input.name) === undefined)
      yield {
        kind: "removed-flag",
        message: `<${input.name}> is now <${successor.name}>, so --${input.name} is unknown.`,
      };
    else if (![undefined, input].includes(findByName(old, successor.name)))
      yield { kind: "changed-meaning", message: `--${input.name} now means --${successor.name}.` };
    yield* compareOtherNames(current, input, successor);
  }
  for (const name of globalNames) {
    if (findByName(old, name) === undefined && findByName(current, name) !== undefined)
      yield { kind: "displaced-global", message: `--${name} was the global flag, and is now the command's own.` };
  }
  const helpLetter = (spec: CommandSpec): Flag | undefined => new FlagTable(spec).findShort("h");
  if (helpLetter(old)?.isGlobal && helpLetter(current)?.isGlobal === false)
    yield { kind: "displaced-global", message: `-h showed help, and now means --${helpLetter(current)?.name}.` };
  yield* findCapturedSpellings(old, current);
}

/** The loss of a removed input's other names goes without saying, but not that one now means something else. */
function* compareOtherNames(
  current: CommandSpec,
  input: InputSpec,
  successor: InputSpec | undefined,
): Generator<Change> {
  function* check(spelling: string, owner: InputSpec | undefined, loss: Change): Generator<Change> {
    if (owner === successor) return;
    if (owner === undefined) yield loss;
    else yield { kind: "changed-meaning", message: `${spelling} meant --${input.name} and now means --${owner.name}.` };
  }
  const { name, short, env } = input;
  for (const alias of input.aliases) {
    const message = `the alias --${alias} of --${name} was removed.`;
    yield* check(`--${alias}`, findByName(current, alias), { kind: "removed-alias", message });
  }
  if (short !== undefined) {
    const message = `the short flag -${short} of --${name} ${successor?.short ? `is now -${successor.short}` : "was removed"}.`;
    const owner = current.inputs.find((other) => other.short === short);
    yield* check(`-${short}`, owner, { kind: "removed-short", message });
  }
  if (input.leadingShort !== undefined && input.leadingShort !== (successor?.short ?? successor?.leadingShort))
    yield {
      kind: "removed-short",
      message: `-${input.leadingShort} before the command's words no longer means --${name}.`,
    };
  if (env !== undefined && successor?.env !== env) {
    const message = `--${name} is no longer read from $${env}${successor?.env ? `, but from $${successor.env}` : ""}.`;
    const owner = current.inputs.find((other) => other.env === env);
    yield* check(`$${env}`, owner, { kind: "removed-env", message });
  }
}

/** A new name can take a spelling that was made from others: `--no-tag`, or the cluster `-fu`. */
function* findCapturedSpellings(old: CommandSpec, current: CommandSpec): Generator<Change> {
  const flags = new FlagTable(old);
  for (const { name, aliases, short = "" } of current.inputs) {
    for (const spelling of [name, ...aliases]) {
      const earlier = flags.findLong(spelling);
      if (earlier?.isNegated)
        yield {
          kind: "changed-meaning",
          message: `--${spelling} cleared --${earlier.name}, and is now a flag of its own.`,
        };
    }
    const letters = [...short];
    const wasCluster = letters.every((letter, index) => {
      const flag = flags.findShort(letter);
      return flag !== undefined && !flag.isGlobal && (isSwitch(flag.type) || index === letters.length - 1);
    });
    if (letters.length > 1 && wasCluster && flags.findShort(short) === undefined)
      yield { kind: "changed-meaning", message: `-${short} meant -${letters.join(" -")} and now means --${name}.` };
  }
}
