// What mytool asks of oclif in a child process, and the answers.
import type { Command } from "@oclif/core";

export type OclifRequest =
  | { readonly kind: "describe"; readonly root: string }
  | { readonly kind: "manage"; readonly home: string; readonly action: PluginAction; readonly argv: readonly string[] };

export type PluginAction = "link" | "install" | "uninstall";

/** A hand-written command, as oclif's manifest has it. */
export type HandWrittenCommand = Pick<
  Command.Cached,
  "id" | "aliases" | "hiddenAliases" | "args" | "flags" | "summary" | "description" | "hidden" | "strict"
>;

export interface HandWrittenPlugin {
  readonly commands: readonly HandWrittenCommand[];
  readonly topics: readonly { readonly name: string; readonly description?: string }[];
  readonly faults: readonly string[];
}

/** The descriptor on which the child writes its answer, since plugins may print on the usual two. */
export const ANSWER_DESCRIPTOR = 3;

/** The arguments with which Node serves a request. */
export function toRequestArgv(home: string, request: OclifRequest): string[] {
  return ["--no-warnings", `${home}/dist/oclif-child.js`, JSON.stringify(request)];
}
