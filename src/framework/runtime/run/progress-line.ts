import type { Progress } from "../../api/context.js";
import { escapeToOneLine } from "../../util/escape.js";
import { displayWidth, truncateText } from "../../util/text-width.js";
import { formatBytes, formatDuration } from "../../util/units.js";

const BAR_WIDTH = 20;
/** The label keeps this many columns, if it needs them, before the bar and the figures get theirs. */
const MIN_LABEL_WIDTH = 16;

/**
 * One line of progress: the label, then a bar with the rate and the time left, or a count where there is no total.
 *
 * @param rate - Units a second, once there is enough to judge by.
 */
export function formatProgress(
  { label = "", done, total, unit = "" }: Progress,
  rate: number | undefined,
  width: number,
): string {
  const amount = (value: number): string =>
    unit === "bytes" ? formatBytes(value) : Math.round(value).toLocaleString("en-US");
  const parts: string[] = [];
  const hasBar = done !== undefined && total !== undefined && total > 0;
  if (done !== undefined) {
    const suffix = unit === "bytes" || unit === "" ? "" : ` ${unit}`;
    if (hasBar) {
      const share = Math.min(1, Math.max(0, done / total)) || 0;
      parts.push(`${"█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░")} ${Math.floor(share * 100)}%`);
    }
    parts.push(`${amount(done)}${total === undefined ? "" : `/${amount(total)}`}${suffix}`);
    if (rate) parts.push(`${rate < 10 && unit !== "bytes" ? rate.toFixed(1) : amount(rate)}/s`);
    if (rate && total !== undefined && total >= done) parts.push(`${formatDuration((total - done) / rate)} left`);
  }
  const room = width - (label === "" ? 0 : Math.min(MIN_LABEL_WIDTH, displayWidth(label)) + 2);
  const fits = (): boolean => displayWidth(parts.join("  ")) <= room;
  // A line that wrapped could not be erased. The rate goes first, then the bar, and then whatever stands last.
  if (!fits() && rate) parts.splice(hasBar ? 2 : 1, 1);
  if (!fits() && hasBar) parts[0] = parts[0]?.slice(BAR_WIDTH + 1) ?? "";
  while (!fits() && parts.length > 1) parts.pop();
  const figures = truncateText(escapeToOneLine(parts.join("  ")), width);
  return [truncateText(escapeToOneLine(label), width - displayWidth(figures) - 2), figures].filter(Boolean).join("  ");
}
