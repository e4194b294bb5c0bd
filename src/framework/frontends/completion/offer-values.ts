// What may come next on the line of one command: a flag, or a value. The real parser decides which.
import { FlagTable, type Flag } from "../../runtime/bind/flag-table.js";
import type { FlagUse } from "../../runtime/bind/flag-use.js";
import { gatherRawValues } from "../../runtime/bind/gather.js";
import { parseArgv, type ParsedArgv } from "../../runtime/bind/parse-argv.js";
import type { RawValues } from "../../runtime/bind/raw-values.js";
import { looksLikeFlag, readFlag } from "../../runtime/bind/read-flag.js";
import { needsNegation } from "../../runtime/help/describe-input.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import { loadImplementation } from "../../runtime/program/implementation.js";
import type { CommandEntry, Program } from "../../runtime/program/program.js";
import type { Io } from "../../runtime/run/frontend.js";
import { globalFlagsOf } from "../../spec/global-flags.js";
import { allowsBoolean, findInput, isRepeatable, isSecret, takesNoValue } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec, ValueType } from "../../spec/types.js";
import { callCompleter } from "./completer.js";
import { isRuledOut, narrowInput, parseKnownValues } from "./known-values.js";
import { expandHome, findPathKind } from "./paths.js";
import { listChoices } from "./value-words.js";

/** Stands for the word at the cursor, so that the parser says which input it would go to. No argument can hold a NUL. */
export const PROBE = "\0";

export interface Candidate {
  readonly word: string;
  readonly description?: string;
}

/** What may stand at the cursor. */
export interface Offer {
  /** The start of the current word that is no part of the value, such as `--speed=`. */
  readonly lead?: string;
  /** What may follow the lead. They need not match what is typed. */
  readonly candidates: readonly Candidate[];
  /** Paths are left to the shell, which knows `~`, variables and the user's settings. */
  readonly paths?: "file" | "folder" | undefined;
  /** Whether the word is the value of a flag, so that no command's name can stand there. */
  readonly isFlagValue?: boolean;
}

/** The flags and values to complete. */
export interface Target {
  readonly program: Program;
  readonly spec: CommandSpec;
  readonly io: Io;
  /** The command whose code holds an input's `complete` function. */
  findEntry(input: InputSpec): CommandEntry | undefined;
}

/** @param isBeforeCommand - The command's words are still to come, so an optional value must be attached. */
export async function offerForCommand(
  target: Target,
  argv: readonly string[],
  current: string,
  isBeforeCommand = false,
): Promise<Offer> {
  const { spec } = target;
  const table = new FlagTable(spec);
  const parsed = parseArgv(spec, argv);
  const offerForFlag = async (flag: Flag, typed: string): Promise<Offer> => ({
    ...(flag.isGlobal ? offerType(flag.type) : await offerInput(target, parsed, findInput(spec, flag.name), 0, typed)),
    isFlagValue: true,
  });
  const isGnu = spec.style === "gnu";
  const last = readLastFlag(table, argv);
  const isAwaited = last?.words.includes(PROBE) === true;
  const takesFlags = !argv.includes("--") && findProbe(spec, [...argv, `--${PROBE}`], `--${PROBE}`) === undefined;
  // In the GNU style a flag's value is the next word, whatever that looks like.
  if (last && isAwaited && isGnu && !argv.includes("--") && !isPassedThrough(spec, argv))
    return offerForFlag(last.flag, current);

  if (takesFlags && current.startsWith("-") && (isGnu || current === "-" || looksLikeFlag(current))) {
    const lead = current.slice(0, current.indexOf("=") + 1);
    if (lead === "") return { candidates: listFlags(spec, parsed, current) };
    const use = readFlag(table, [lead + PROBE], 0)?.uses.at(-1);
    if (use?.words[0] !== PROBE) return { candidates: [] };
    const offer = await offerForFlag(use.flag, current.slice(lead.length));
    return { ...offer, lead: lead + (offer.lead ?? "") };
  }
  const mayTakeValue =
    last?.words.length === 0 && !last.flag.isNegated && !takesNoValue(last.flag.type) && !isGnu && !isBeforeCommand;
  if (takesFlags && last && (isAwaited || mayTakeValue)) return offerForFlag(last.flag, current);
  const place = findProbe(spec, [...argv, PROBE], PROBE);
  if (place !== undefined) return offerInput(target, parsed, place.input, place.index, current);
  return { candidates: takesFlags ? listFlags(spec, parsed, current) : [] };
}

/** The flag that the last word ends with, where that word is not itself a value. It is read with the probe after it. */
function readLastFlag(table: FlagTable, argv: readonly string[]): FlagUse | undefined {
  const line = [...argv, PROBE];
  for (let index = 0; index < argv.length;) {
    const token = readFlag(table, line, index);
    if (index === argv.length - 1) return token?.uses.at(-1);
    index = token?.next ?? index + 1;
  }
  return undefined;
}

function isPassedThrough(spec: CommandSpec, argv: readonly string[]): boolean {
  return spec.passThrough === true && findProbe(spec, [...argv, PROBE], PROBE)?.input.name === spec.positionals.at(-1);
}

function findProbe(
  spec: CommandSpec,
  argv: readonly string[],
  probe: string,
): { input: InputSpec; index: number } | undefined {
  for (const [name, { words }] of parseArgv(spec, argv).rawValues)
    if (words.includes(probe)) return { input: findInput(spec, name), index: words.indexOf(probe) };
  return undefined;
}

/** The flags that can still be given. */
function listFlags(spec: CommandSpec, { rawValues, globals }: ParsedArgv, current: string): Candidate[] {
  const isOpen = (input: InputSpec): boolean =>
    (isRepeatable(input.type) || input.type.kind === "count" || !rawValues.has(input.name)) &&
    !isRuledOut(spec, input, rawValues);
  const open = spec.inputs.filter((input) => !input.hidden && input.deprecated === undefined && isOpen(input));
  const own = open.flatMap((input) => {
    const { name, type, description } = input;
    const showsNegation = needsNegation(input) || (allowsBoolean(type, false) && current.startsWith("--no-"));
    // An alias beside its flag would only keep the shell from finishing the word.
    const spelling = [name, ...input.aliases].find((one) => `--${one}`.startsWith(current)) ?? name;
    const words = [`--${spelling}`, ...(showsNegation ? [`--no-${name}`] : [])];
    return (current === `-${input.short}` ? [current] : words).map((word) => ({ word, description }));
  });
  const global = globalFlagsOf(spec).filter(({ name }) => name === "config" || !(name in globals));
  return [...own, ...global.map(({ name, description }) => ({ word: `--${name}`, description }))];
}

/** @param index - Which of the input's words is at the cursor. */
async function offerInput(
  target: Target,
  parsed: ParsedArgv,
  input: InputSpec,
  index: number,
  typed: string,
): Promise<Offer> {
  if (isSecret(input)) return { candidates: [] };
  const words = input.hooks?.includes("complete") ? await askCompleter(target, parsed, input, typed) : [];
  if (words.length > 0) return { candidates: words.map((word) => ({ word })) };
  const { type } = narrowInput(target.spec, input, parsed.rawValues);
  if (type.kind === "tuple") return offerType(type.items[index] ?? type.rest ?? type);
  if (type.kind !== "map") return offerType(type);
  const lead = typed.slice(0, typed.indexOf("=") + 1);
  return lead === ""
    ? { candidates: listChoices(type.key).map((key) => ({ word: `${key}=` })) }
    : { ...offerType(type.value), lead };
}

async function askCompleter(
  { program, io, findEntry }: Target,
  { rawValues, globals }: ParsedArgv,
  input: InputSpec,
  typed: string,
): Promise<string[]> {
  const entry = findEntry(input);
  // A file that is merely named on the line, after `run`, is read, but none of its code is run.
  if (entry === undefined || program.words.length > 1) return [];
  io.divertConsole();
  const spec = readSpec(entry);
  const { hooks } = await loadImplementation(entry, spec);
  // The shell has not expanded the line, as it would have done for a run.
  const expand = (word: string): string => expandHome(word, io.env.HOME);
  const given: RawValues = new Map(
    [...rawValues].flatMap(([name, raw]) => {
      const type = spec.inputs.find((one) => one.name === name)?.type;
      return type ? [[name, findPathKind(type) ? { ...raw, words: raw.words.map(expand) } : raw] as const] : [];
    }),
  );
  const surroundings = { env: io.env, hasPipedInput: false };
  const all = await gatherRawValues(program, spec, given, globals.config?.map(expand), surroundings).catch(() => given);
  return callCompleter(hooks[input.key]?.complete, typed, parseKnownValues(spec, all, hooks, input));
}

function offerType(type: ValueType): Offer {
  if (type.kind === "list") return offerType(type.item);
  const isJson = type.kind === "object" || type.kind === "map" || type.kind === "tuple";
  return { candidates: listChoices(type).map((word) => ({ word })), paths: isJson ? undefined : findPathKind(type) };
}
