import type { CommandSpec } from "../../spec/types.js";

/** Whether a command is one of the framework's own, which build, install and describe the others. */
export function isFrameworkCommand(spec: CommandSpec): boolean {
  return spec.call.source.startsWith("src/framework/commands/");
}
