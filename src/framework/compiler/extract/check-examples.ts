// Parses each `@example` command line as a real run would, so that examples cannot go stale.
import { parse } from "shell-quote";
import { bindValues } from "../../runtime/bind/bind.js";
import { parseArgv } from "../../runtime/bind/parse-argv.js";
import { BindError, type Problem } from "../../runtime/bind/raw-values.js";
import { findMain } from "../../runtime/program/program.js";
import { route } from "../../runtime/run/route.js";
import { findInput } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec } from "../../spec/types.js";
import type { Diagnostics } from "./diagnostics.js";
import type { DeclaredExample } from "./read-examples.js";

/** Stands for a shell variable, whose value is not known. */
const VARIABLE = "\uE001";

export async function checkExamples(
  diagnostics: Diagnostics,
  own: CommandSpec,
  examples: readonly DeclaredExample[],
  all: readonly CommandSpec[],
  bin: string,
): Promise<void> {
  for (const { caption, lines, location } of examples) {
    const inline = [...caption.matchAll(/`([^`]+)`/g)].map(([, code = ""]) => code);
    for (const line of [...inline, ...lines]) {
      const calls = splitCalls(line, bin, all);
      // Searching every command for every example would make a large build quadratic.
      const found = calls.map(({ argv, isWholeProgram }) => {
        const isOwn =
          argv.join(" ").startsWith(`${own.id} `) && !argv[own.id.split(" ").length]?.match(/^[a-z-]/) && !own.main;
        return route(
          isOwn ? { commands: [own] } : { commands: all, main: isWholeProgram ? findMain(all) : undefined },
          argv,
          (spec) => spec,
        );
      });
      const known = found.filter((call) => call.kind === "command");
      const faults = (await Promise.all(known.map(({ command, argv }) => findProblems(command, argv))))
        .flat()
        .map(({ message }) => message);
      // A plugin's example may also use the host's commands, which are not known here.
      if (calls.length > 0 && known.length === 0 && !lines.some((other) => other.includes(own.id)))
        faults.push(`It names no command here; this one is "${own.id}".`);
      if (faults.length > 0)
        diagnostics.error(
          location,
          `The example \`${line}\` does not parse. ${[...new Set(faults)].join(" ")}`,
          "Bring the example up to date.",
        );
    }
  }
}

interface ExampleCall {
  /** The words after the program's name. */
  readonly argv: readonly string[];
  /** The commands are a program of their own. In a plugin, the main command is called by its name. */
  readonly isWholeProgram: boolean;
}

/** Each call of the program in a shell line. */
function splitCalls(line: string, bin: string, all: readonly CommandSpec[]): ExampleCall[] {
  if (!line.includes(bin) || /\$\(|`|<</.test(line)) return [];
  const segments: string[][] = [[]];
  let isRedirected = false;
  for (const token of tokenize(line.replace(/\s\d>/g, " >"))) {
    const word = typeof token === "string" ? token : "pattern" in token ? token.pattern : undefined;
    if (word !== undefined && !isRedirected) segments.at(-1)?.push(word);
    const operator = word === undefined && typeof token !== "string" && "op" in token ? token.op : undefined;
    isRedirected = operator !== undefined && /^[<>]/.test(operator);
    if (operator !== undefined && !isRedirected) segments.push([]);
  }
  return segments.flatMap((words) => {
    const start = words.findIndex((word) => !/^(\w+=.*|npx)$/.test(word));
    if (words[start] !== bin) return [];
    const argv = words.slice(start + 1);
    const isFileRun = bin === "mytool" && argv[0] === "run" && !all.some(({ id }) => id === "run");
    return { argv: isFileRun ? argv.slice(2) : argv, isWholeProgram: isFileRun || bin !== "mytool" };
  });
}

function tokenize(line: string): ReturnType<typeof parse> {
  try {
    return parse(line, () => VARIABLE);
  } catch {
    return [];
  }
}

async function findProblems(spec: CommandSpec, argv: readonly string[]): Promise<readonly Problem[]> {
  const { rawValues, globals, problems } = parseArgv(spec, argv);
  if (problems.length > 0 || globals.help) return problems;
  const isExcused = ({ kind, input = "" }: Problem): boolean =>
    kind === "missing"
      ? globals.interactive === true ||
        (globals.config ?? spec.configName ?? findInput(spec, input).env) !== undefined ||
        findInput(spec, input).type.kind === "stream"
      : (rawValues.get(input)?.words.some((word) => word.includes(VARIABLE)) ?? false);
  try {
    // The files that an example names need not exist on the machine that builds it.
    const inputs = spec.inputs.map((input): InputSpec => ({
      ...input,
      exists: false,
      ...(input.type.kind === "stream" && { type: { kind: "file" } }),
    }));
    await bindValues({ ...spec, inputs }, rawValues, {});
    return [];
  } catch (error) {
    if (!(error instanceof BindError)) throw error;
    return error.problems.filter((problem) => !isExcused(problem));
  }
}
