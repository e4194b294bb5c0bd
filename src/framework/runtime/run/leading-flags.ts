import { GLOBAL_FLAGS } from "../../spec/global-flags.js";
import { isSwitch } from "../../spec/inspect.js";
import { normalizeName } from "../../spec/names.js";
import { findCommand } from "../program/find-command.js";
import type { Program } from "../program/program.js";

/** Global flags may stand before the command's name. `help <command>` is `<command> --help`. */
export function splitLeadingFlags(
  program: Program,
  argv: readonly string[],
): { flags: string[]; words: readonly string[] } {
  const flags: string[] = [];
  for (;;) {
    const word = argv[flags.length] ?? "";
    const flag = GLOBAL_FLAGS.find(
      ({ name, short }) => normalizeName(word.split("=")[0] ?? "") === `--${name}` || (short && word === `-${short}`),
    );
    if (flag !== undefined)
      flags.push(...argv.slice(flags.length, flags.length + (isSwitch(flag.type) || word.includes("=") ? 1 : 2)));
    else if (word === "help" && findCommand(program.commands, [word]).rest.length > 0) flags.push("--help");
    else return { flags, words: argv.slice(flags.length) };
  }
}
