// Runs a recorded session: a list of command lines in one fresh folder, with its own plugins, cache and history.
import { spawn } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** What a command line gave. Standard output is under `json` if it is one JSON document, and otherwise under `text`. */
export interface Outcome {
  exitCode: number | null;
  json?: unknown;
  text?: string;
  /** The content of the files that the step names, afterwards. */
  files?: Record<string, string>;
}

export interface Step extends Outcome {
  argv: string[];
  stdin?: string;
  env?: Record<string, string>;
  /** The command is a server, and is sent Ctrl-C once it has printed something. */
  interrupt?: boolean;
  /** The output is the user's data, in which a new field would be a wrong result. */
  exact?: boolean;
  /** The output is an array of pieces of text. They are joined, since where a stream is cut is not promised. */
  pieces?: boolean;
}

export interface Session {
  name: string;
  /** The files to start with. All have one modification time. */
  files: Record<string, string>;
  /** Whether the record's plugin is copied to the folder `depot`. */
  plugin?: boolean;
  steps: Step[];
}

const FILE_TIME = new Date("2024-01-01T00:00:00Z");

/** Fills `home`, which must be empty, and gives a function that runs one step there. */
export function prepareSession(session: Session, record: string, bin: string, home: string) {
  const cwd = join(home, "work");
  mkdirSync(cwd);
  for (const [name, content] of Object.entries(session.files)) {
    const path = join(cwd, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    utimesSync(path, FILE_TIME, FILE_TIME);
  }
  if (session.plugin) cpSync(join(record, "plugin"), join(cwd, "depot"), { recursive: true });
  const xdg = ["CACHE", "CONFIG", "DATA", "STATE"].map((kind) => [`XDG_${kind}_HOME`, join(home, kind)]);
  // No step uses the network, and loading extra certificates can take longer than the command itself.
  const env = { ...process.env, ...Object.fromEntries(xdg), TZ: "UTC", NODE_EXTRA_CA_CERTS: undefined };

  return async (step: Step): Promise<Outcome & { stderr: string }> => {
    const child = spawn(process.execPath, [bin, ...step.argv], { cwd, env: { ...env, ...step.env } });
    let [stdout, stderr] = ["", ""];
    child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (stderr += text));
    if (step.interrupt) child.stdout.once("data", () => child.kill("SIGINT"));
    // A command that reads nothing may have closed the pipe already.
    child.stdin.on("error", () => undefined).end(step.stdin);
    const exitCode = await new Promise<number | null>((resolve) => child.on("close", resolve));
    const files = Object.keys(step.files ?? {}).map((name) => [name, readFileSync(join(cwd, name), "utf8")]);
    return {
      exitCode,
      ...parseOutput(stdout.replaceAll(home, "<home>"), step),
      ...(step.files && { files: Object.fromEntries(files) }),
      stderr,
    };
  };
}

function parseOutput(text: string, { pieces }: Step): Pick<Outcome, "json" | "text"> {
  try {
    const json: unknown = JSON.parse(text);
    return { json: pieces && Array.isArray(json) ? [json.join("")] : json };
  } catch {
    return { text };
  }
}

/**
 * Lists where a value departs from the record. In the record, `"<string>"`, `"<number>"`, `"<boolean>"` and `"<object>"`
 * stand for any value of that type, and `{ "<includes>": [...] }` for an array that has those items among others.
 */
export function findDifferences(recorded: unknown, actual: unknown, exact = false, path = ""): string[] {
  const differs = [`${path}: recorded ${JSON.stringify(recorded)}, now ${JSON.stringify(actual)}`];
  if (actual !== null && recorded === `<${typeof actual}>`) return [];
  if (!isObject(recorded) || !isObject(actual)) return recorded === actual ? [] : differs;
  if (Array.isArray(recorded["<includes>"]) && Array.isArray(actual)) {
    const isMissing = (wanted: unknown) => actual.every((item) => findDifferences(wanted, item, exact).length > 0);
    return recorded["<includes>"].filter(isMissing).map((item) => `${path}: lacks ${JSON.stringify(item)}`);
  }
  if (Array.isArray(recorded) !== Array.isArray(actual)) return differs;
  if ((exact || Array.isArray(recorded)) && Object.keys(recorded).length !== Object.keys(actual).length) return differs;
  return Object.keys(recorded).flatMap((key) => findDifferences(recorded[key], actual[key], exact, `${path}.${key}`));
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
