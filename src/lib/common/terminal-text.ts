const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];

/** Draws a bar that fills `share`, from 0 to 1, of `width` columns. Any share above 0 is visible. */
export function drawBar(share: number, width: number): string {
  if (!(share > 0)) return "";
  const eighths = Math.max(1, Math.round(share * width * 8));
  return "█".repeat(eighths >> 3) + (EIGHTHS[eighths & 7] ?? "");
}

/** Breaks text at spaces into lines of at most `width` characters. A longer word gets a line of its own. */
export function wrapText(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S(?:.{0,${Math.max(width - 2, 0)}}\\S)?(?=\\s|$)|\\S+`, "g")) ?? [];
}
