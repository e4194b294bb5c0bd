import type { Io, Prompts } from "../../../runtime/run/frontend.js";
import { createPrompts } from "../prompt-mode.js";
import { createTerminalAsker } from "./terminal-asker.js";

const opened = new WeakMap<Io, Prompts>();

/** The prompts on a process's terminal. They are made once, since they keep what was typed ahead. */
export function getTerminalPrompts(io: Io): Prompts {
  const prompts = opened.get(io) ?? createPrompts(createTerminalAsker(io));
  opened.set(io, prompts);
  return prompts;
}
