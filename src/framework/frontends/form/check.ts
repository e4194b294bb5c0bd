// Checks the form's values as a run would bind them, but without the author's code, which runs only in a child.
import { planArguments } from "../../runtime/bind/bind.js";
import { checkValue } from "../../runtime/bind/check-value.js";
import { readEnvironment } from "../../runtime/bind/from-env.js";
import { gatherRawValues } from "../../runtime/bind/gather.js";
import { parseArgv } from "../../runtime/bind/parse-argv.js";
import { BindError, type RawValues } from "../../runtime/bind/raw-values.js";
import { findConflicts, isSet } from "../../runtime/bind/relations.js";
import { listSecrets } from "../../runtime/bind/secrets.js";
import { toArgv, type Answers } from "../../runtime/bind/to-argv.js";
import type { Host } from "../../runtime/run/frontend.js";
import { listUnions } from "../../spec/arguments.js";
import { findInput, isSecret } from "../../spec/inspect.js";
import type { CommandSpec } from "../../spec/types.js";
import { describeError } from "../../util/describe-error.js";
import { fs } from "../../util/files.js";
import { quoteForShell } from "../../util/shell.js";
import { formatCommandLine } from "../prompts/command-line.js";
import type { Checked, FieldProblem } from "./protocol.js";

type Surroundings = Pick<Host, "program"> & { readonly io: Pick<Host["io"], "env"> };

/** The values that apply to a run, with those from the environment, `.env` and the package's config file. */
export interface Settings {
  readonly rawValues: RawValues;
  readonly inEnvironment: ReadonlySet<string>;
  /** What is wrong with the config file or `.env`. */
  readonly problems: readonly FieldProblem[];
}

/** The name under which the page shows a problem with standard input. No input can have it. */
const STDIN = "<";

let previousReading: Promise<unknown> = Promise.resolve();

/**
 * Gathering loads `.env` into this process's environment. The variables are removed again, so that an edit of the file
 * counts at once, and calls take turns, so that none removes what another is about to read.
 */
export function readSettings(
  { program, io }: Surroundings,
  spec: CommandSpec,
  typed: RawValues = new Map(),
  hasPipedInput = false,
): Promise<Settings> {
  const read = async (): Promise<Settings> => {
    const before = new Set(Object.keys(process.env));
    try {
      const rawValues = await gatherRawValues(program, spec, typed, undefined, { env: io.env, hasPipedInput });
      return { rawValues, inEnvironment: new Set(readEnvironment(spec, io.env).keys()), problems: [] };
    } catch (error) {
      const faults = error instanceof BindError ? error.problems : [describeError(error)];
      const problems = faults.map(({ message }): FieldProblem => ({ kind: "invalid", message }));
      return { rawValues: typed, inEnvironment: new Set(), problems };
    } finally {
      for (const name of Object.keys(process.env)) if (!before.has(name)) delete process.env[name];
    }
  };
  const reading = previousReading.then(read);
  previousReading = reading;
  return reading;
}

/** @param stdin - The path of the file that the run would get as standard input. */
export async function checkAnswers(
  host: Surroundings,
  spec: CommandSpec,
  answers: Answers,
  stdin?: string,
): Promise<Checked> {
  const parsed = parseArgv(spec, toArgv(spec, answers));
  const settings = await readSettings(host, spec, parsed.rawValues, stdin !== undefined);
  const { rawValues } = settings;
  const { used, missing } = planArguments(spec, rawValues);
  const narrowed = new Map(
    [...used].flatMap((part) => (part.kind === "input" ? [[part.name, part.type] as const] : [])),
  );
  const secrets = listSecrets(spec, rawValues);
  const problems: FieldProblem[] = [...parsed.problems, ...settings.problems];
  for (const input of spec.inputs) {
    const given = rawValues.get(input.name);
    const type = narrowed.get(input.name) ?? input.type;
    const checked = given && (await checkValue({ ...input, type }, given, {}, secrets));
    if (checked?.kind !== "refused") continue;
    // The reason alone will do where the field shows just the one word at fault.
    const message = answers.get(input.name)?.length === 1 ? checked.reason : checked.message;
    problems.push({ kind: "invalid", input: input.name, message: message.charAt(0).toUpperCase() + message.slice(1) });
  }
  problems.push(...findConflicts(spec, rawValues));
  for (const input of missing)
    problems.push({ kind: "missing", input, message: explainMissing(spec, input, rawValues) });
  if (stdin !== undefined && !isReadableFile(stdin))
    problems.push({ kind: "invalid", input: STDIN, message: "There is no such file, or it cannot be read." });
  return {
    commandLine:
      formatCommandLine(host.program, spec, answers) + (stdin === undefined ? "" : ` < ${quoteForShell(stdin)}`),
    omitsSecrets: spec.inputs.some((input) => isSecret(input) && answers.has(input.name)),
    problems,
  };
}

function explainMissing(spec: CommandSpec, name: string, rawValues: RawValues): string {
  if (listUnions(spec).some(({ whole, selector }) => name === whole || name === selector)) return "Choose one.";
  const needer = spec.inputs.find((other) => other.requires?.includes(name) && isSet(other, rawValues));
  if (needer !== undefined) return `This value is required with ${needer.name}.`;
  return findInput(spec, name).type.kind === "stream" ? "Give a file, or paste its text." : "This value is required.";
}

/** Only a plain file will do: opening a named pipe would block the server. */
function isReadableFile(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.R_OK);
    return fs.statSync(path).isFile();
  } catch {
    return false;
  }
}
