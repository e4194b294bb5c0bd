export type Paint = (style: keyof typeof CODES, text: string) => string;

const CODES = { bold: [1, 22], dim: [2, 22], red: [31, 39], yellow: [33, 39], cyan: [36, 39] } as const;

/** Styles text for a stream, or leaves it plain for a pipe, a dumb terminal or NO_COLOR. FORCE_COLOR decides for any stream. */
export function createPaint(isTerminal: boolean, env: Readonly<Record<string, string | undefined>>): Paint {
  const isForced =
    env.FORCE_COLOR === undefined || env.FORCE_COLOR === "" ? undefined : !/^(0|false)$/.test(env.FORCE_COLOR);
  if (env.NO_COLOR || !(isForced ?? (isTerminal && env.TERM !== "dumb"))) return (_style, text) => text;
  return (style, text) => `\x1b[${CODES[style][0]}m${text}\x1b[${CODES[style][1]}m`;
}
