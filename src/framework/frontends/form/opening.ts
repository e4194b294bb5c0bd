// Reads the words after `gui`: a topic, or a command with some of its values.
import { UsageError } from "../../api/errors.js";
import { FlagTable } from "../../runtime/bind/flag-table.js";
import { parseArgv } from "../../runtime/bind/parse-argv.js";
import { BindError } from "../../runtime/bind/raw-values.js";
import { readSpec } from "../../runtime/program/build-layout.js";
import type { Program } from "../../runtime/program/program.js";
import { route } from "../../runtime/run/route.js";
import { listUnions } from "../../spec/arguments.js";
import { findInput, isSecret } from "../../spec/inspect.js";
import { quoteForMessage } from "../../util/escape.js";
import { didYouMean } from "../../util/suggest.js";
import { mapPaths } from "../completion/paths.js";
import { expandUnions } from "./layout.js";
import type { Opening } from "./protocol.js";

/** Takes the server's own flags out from among the words, unless the command that they name has the same. */
export function splitOwnFlags(program: Program, words: readonly string[]): { own: string[]; rest: string[] } {
  const found = route(program, words, readSpec);
  const flags = found.kind === "command" ? new FlagTable(readSpec(found.command)) : undefined;
  const [own, rest]: [string[], string[]] = [[], []];
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? "";
    if (word === "--") return { own, rest: [...rest, ...words.slice(index)] };
    const name = /^--(port|open|no[-_]open)(=|$)/.exec(word)?.[1];
    const isHelp = word === "--help" || (word === "-h" && flags?.findShort("h")?.isGlobal !== false);
    const isOwn = isHelp || (name !== undefined && flags?.findLong(name) === undefined);
    if (!isOwn) rest.push(word);
    else own.push(...(word === "--port" ? words.slice(index, ++index + 1) : [word]));
  }
  return { own, rest };
}

export function readOpening(program: Program, words: readonly string[], warn: (message: string) => void): Opening {
  const found = route(program, words, readSpec);
  if (found.kind === "topic") {
    const [unknown] = found.rest;
    if (unknown === undefined) return { kind: "list", topic: found.topic };
    const typed = `${found.topic} ${unknown}`.trim();
    const ids = program.commands.filter(({ hidden }) => !hidden).map(({ id }) => id);
    throw new UsageError(`The form has no command ${quoteForMessage(typed)}.${didYouMean(typed, ids)}`);
  }
  const spec = readSpec(found.command);
  const { rawValues, globals, problems } = parseArgv(spec, found.argv);
  if (problems.length > 0) throw new BindError(problems);
  for (const name of Object.keys(globals)) warn(`--${name} has no effect on the form.`);
  const answers = [...rawValues].flatMap(([name, given]) => {
    if (!isSecret(findInput(spec, name))) return [[name, given.words] as const];
    warn(`--${name} is secret, so it is not sent to the page. Type it there.`);
    return [];
  });
  // The shell has had its turn at these words, so a `~` that is left is a name.
  const expanded = mapPaths(spec, expandUnions(spec, new Map(answers)), (path) => path.replace(/^~(?=\/|$)/, "./~"));
  for (const { whole } of listUnions(spec))
    if (expanded.has(whole)) warn(`The JSON for ${whole} fits none of its choices, so it is not filled in.`);
  return { kind: "command", id: spec.id, answers: [...expanded] };
}
