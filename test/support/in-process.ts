import { join } from "node:path";
import { runCommand, type RunOptions } from "mytool/testing";
import { beforeAll, expect } from "vitest";
import { folderWith } from "./cli.js";

/** Splits a line at spaces, and keeps what is between single quotes together. */
export const splitWords = (line: string) =>
  (line.match(/(?:'[^']*'|\S)+/g) ?? []).map((word) => word.replaceAll("'", ""));

/** Runs a file's commands inside the test's process, which is far quicker than starting one. The file is built first. */
export function useFile(file: string) {
  const run = async (line: string | string[], options: RunOptions = {}) => {
    const { exitCode, stdout, stderr } = await runCommand(typeof line === "string" ? splitWords(line) : line, {
      ...options,
      file,
    });
    return { status: exitCode, stdout, stderr };
  };
  beforeAll(async () => {
    const { status, stderr } = await run("--help");
    expect(status, stderr).toBe(0);
  });
  return Object.assign(run, {
    file,
    /** What the command returned, as JSON would give it. The run must succeed. */
    async json(line: string | string[], options: RunOptions = {}) {
      const { status, stdout, stderr } = await run(
        ["--output-format=json", ...(typeof line === "string" ? splitWords(line) : line)],
        options,
      );
      expect(status, stdout + stderr).toBe(0);
      return JSON.parse(stdout);
    },
    /** The message of a run that must end in a usage error, and print no result. */
    async refusal(line: string | string[], options: RunOptions = {}) {
      const { status, stdout, stderr } = await run(line, options);
      expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
      return stderr;
    },
  });
}

/** Like `useFile`, for a program given as text. `others` are files beside it. */
export const useSource = (source: string, others: Record<string, string> = {}) =>
  useFile(join(folderWith({ "program.ts": source, ...others }), "program.ts"));
