// What may come next on the line of one command: a flag, or a value.
import { FlagTable, type Flag } from "../../runtime/bind/flag-table.js";
import { parseArgv } from "../../runtime/bind/parse-argv.js";
import { looksLikeFlag } from "../../runtime/bind/read-flag.js";
import { loadImplementation } from "../../runtime/program/implementation.js";
import type { CommandEntry } from "../../runtime/program/program.js";
import type { Io } from "../../runtime/run/frontend.js";
import { globalFlagsOf } from "../../spec/global-flags.js";
import { allowsBoolean, findInput, isRepeatable, isSecret, isSwitch, membersOf } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec, ValueType } from "../../spec/types.js";
import { callCompleter } from "./completer.js";
import { listChoices, type Candidate, type Offer } from "./offer.js";

/** Stands for the word at the cursor, so that the real parser says whose it is. No argument can hold a NUL. */
export const PROBE = "\0";

export interface Command {
  readonly entry: CommandEntry;
  readonly spec: CommandSpec;
  /** Whether its code may be loaded, to call a completer. */
  readonly isInstalled: boolean;
  readonly io: Io;
}

export async function offerForCommand(command: Command, argv: readonly string[], current: string): Promise<Offer> {
  const { spec } = command;
  const table = new FlagTable(spec);
  const findFlag = (word: string): Flag | undefined =>
    word.startsWith("--")
      ? table.findLong(word.slice(2))
      : word.startsWith("-")
        ? table.findShort(word.slice(1))
        : undefined;
  const offerFor = (flag: Flag, typed: string): Promise<Offer> | Offer =>
    flag.isGlobal ? offerType(flag.type) : offerInput(command, findInput(spec, flag.name), 0, typed);
  const takesFlags = !argv.includes("--") && findProbe(spec, [...argv, `--${PROBE}`], `--${PROBE}`) === undefined;

  if (takesFlags && current.startsWith("-") && (current === "-" || looksLikeFlag(current))) {
    const lead = current.slice(0, current.indexOf("=") + 1);
    if (lead === "") return { candidates: listFlags(spec, argv, current) };
    const flag = findFlag(lead.slice(0, -1));
    if (flag === undefined || flag.isNegated) return { candidates: [] };
    const offer = await offerFor(flag, current.slice(lead.length));
    return { ...offer, lead: lead + (offer.lead ?? "") };
  }
  const previous = takesFlags ? findFlag(argv.at(-1) ?? "") : undefined;
  if (previous !== undefined && !previous.isNegated && !isSwitch(previous.type)) return offerFor(previous, current);
  const place = findProbe(spec, [...argv, PROBE], PROBE);
  if (place !== undefined) return offerInput(command, place.input, place.index, current);
  return { candidates: takesFlags ? listFlags(spec, argv, current) : [] };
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

function listFlags(spec: CommandSpec, argv: readonly string[], current: string): Candidate[] {
  const { rawValues, globals } = parseArgv(spec, argv);
  const open = spec.inputs.filter(
    ({ name, type, hidden, deprecated }) =>
      !hidden && deprecated === undefined && (isRepeatable(type) || !rawValues.has(name)),
  );
  const own = open.flatMap((input) => {
    const { name, type, description } = input;
    const isOnByDefault = (input.default?.[0] ?? input.defaultText ?? "false") !== "false";
    const showsNegation =
      allowsBoolean(type, false) && (isOnByDefault || input.required || current.startsWith("--no-"));
    // An alias beside its flag would only keep the shell from finishing the word.
    const spelling = [name, ...input.aliases].find((one) => `--${one}`.startsWith(current)) ?? name;
    const words = [`--${spelling}`, ...(showsNegation ? [`--no-${name}`] : [])];
    return (current === `-${input.short}` ? [current] : words).map((word) => ({ word, description }));
  });
  const shared = globalFlagsOf(spec).filter(({ name }) => !(name in globals));
  return [...own, ...shared.map(({ name, description }) => ({ word: `--${name}`, description }))];
}

async function offerInput(
  { entry, spec, isInstalled, io }: Command,
  input: InputSpec,
  index: number,
  typed: string,
): Promise<Offer> {
  if (isSecret(input)) return { candidates: [] };
  const { type } = input;
  if (input.hooks?.includes("complete") && isInstalled) {
    io.divertConsole();
    const { hooks } = await loadImplementation(entry, spec);
    const words = await callCompleter(hooks[input.key]?.complete, typed);
    if (words.length > 0) return { candidates: words.map((word) => ({ word })) };
  }
  if (type.kind === "tuple") return offerType(type.items[index] ?? type.rest ?? type);
  if (type.kind !== "map") return offerType(type);
  const lead = typed.slice(0, typed.indexOf("=") + 1);
  return lead === ""
    ? { candidates: listChoices(type.key).map((key) => ({ word: `${key}=` })) }
    : { ...offerType(type.value), lead };
}

export function offerType(type: ValueType): Offer {
  if (type.kind === "list") return offerType(type.item);
  const paths = (["file", "folder"] as const).find((path) => membersOf(type).some(({ kind }) => kind === path));
  return { candidates: listChoices(type).map((word) => ({ word })), paths };
}
