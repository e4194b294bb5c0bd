import type { Display } from "../../api/options.js";
import { formatBytes } from "../../util/units.js";
import { formatTable } from "../render/table.js";
import type { Io } from "./frontend.js";

/** What a command's `present` function draws with. */
export function createDisplay({ stdout }: Io): Display {
  return { isTerminal: stdout.isTerminal, width: stdout.width ?? 80, table: formatTable, bytes: formatBytes };
}
