// Reads the record of release 0.1.0 and its exceptions. README.md describes both.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Outcome, Session } from "./replay.js";

interface Exceptions {
  commands: { run: string; occurrence?: number; reason: string; now: Partial<Outcome> & { fields?: object } }[];
  schema: { command: string; kind: string; reason: string }[];
  types: { check: string; reason: string }[];
}

interface EntryPoint {
  declarations: string;
  /** The `typeof` each run-time export. */
  values: Record<string, string>;
}

const readJson = <Value>(path: string): Value => JSON.parse(readFileSync(path, "utf8"));

export const RECORD = join(import.meta.dirname, "0.1.0");
export const exceptions = readJson<Exceptions>(`${RECORD}-exceptions.json`);
export const sessions = readJson<Session[]>(join(RECORD, "sessions.json"));
export const entryPoints = readJson<Record<string, EntryPoint>>(join(RECORD, "exports.json"));
