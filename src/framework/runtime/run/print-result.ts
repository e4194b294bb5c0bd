import type { Display } from "../../api/options.js";
import { createPaint } from "../../util/style.js";
import { formatBytes } from "../../util/units.js";
import type { Implementation } from "../program/implementation.js";
import { renderResult } from "../render/render.js";
import { formatTable } from "../render/table.js";
import type { Session } from "./session.js";

/**
 * Prints a result in the format that the user chose, or as the command presents it where they chose none.
 *
 * @param flags - The third argument of `present`.
 */
export async function printResult(
  session: Session,
  result: unknown,
  present: Implementation["present"],
  flags: unknown,
): Promise<void> {
  const { io, globals } = session;
  const { isTerminal, width = 80 } = io.stdout;
  const format = session.isJson ? "json" : globals["output-format"];
  const display: Display = { isTerminal, width, table: formatTable, bytes: formatBytes };
  const shown: unknown =
    format === undefined && present ? await present(result as never, display, flags as never) : result;
  if (io.render) return io.render(shown);
  await renderResult(shown, session.output, {
    format,
    isTerminal,
    rawCells: globals["raw-cells"] === true,
    paint: createPaint(isTerminal, io.env),
    mask: session.mask,
    signal: () => session.watchInterrupt("iterator"),
  });
}
