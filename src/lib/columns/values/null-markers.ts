/** The texts that stand for a missing value in a column of numbers, dates or booleans. */
export interface NullMarkers {
  readonly texts: ReadonlySet<string>;
  /** Whether the user named them. They then match exactly and may look like values, as -999 does. */
  readonly areNamed: boolean;
}

/** What R, pandas, spreadsheets, databases and statistics offices write. They match in any case. */
export const USUAL_MARKERS: NullMarkers = {
  areNamed: false,
  texts: new Set([
    ...["na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "nat"],
    ...["null", "(null)", "#null!", "none", "nil", "undefined", "missing", "\\n"],
    ...["-", "--", "---", "–", "—", "?", ".", "..", "...", "…"],
    ...["0000-00-00", "0000-00-00 00:00:00"],
  ]),
};

export function chooseMarkers(named: string | readonly string[] | undefined): NullMarkers {
  if (named === undefined) return USUAL_MARKERS;
  return { areNamed: true, texts: new Set([named].flat().map((text) => text.trim())) };
}

/** @param text - A cell without the spaces around it. */
export function isNullMarker(text: string, { texts, areNamed }: NullMarkers): boolean {
  return texts.has(areNamed || text.length > 20 ? text : text.toLowerCase());
}
