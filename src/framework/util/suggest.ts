/** The candidate that a mistyped word most likely meant, if any is close. */
export function findClosest(typed: string, candidates: Iterable<string>): string | undefined {
  const word = typed.toLowerCase();
  if (word.length > 100) return undefined;
  let best: string | undefined;
  let bestDistance = Math.min(3, Math.max(1, Math.floor(word.length / 3))) + 1;
  for (const candidate of candidates) {
    const other = candidate.toLowerCase();
    const isAbbreviation = word.length >= 3 && other.startsWith(word);
    const distance = Math.min(editDistance(word, other), isAbbreviation ? 1.5 : Infinity);
    if (distance < bestDistance && distance < word.length) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** ` Did you mean X?`, or nothing. */
export function didYouMean(
  typed: string,
  candidates: Iterable<string>,
  show = (name: string): string => `"${name}"`,
): string {
  const closest = findClosest(typed, candidates);
  return closest === undefined ? "" : ` Did you mean ${show(closest)}?`;
}

/** Levenshtein distance, with a swap of two neighbours counting as one edit. */
function editDistance(a: string, b: string): number {
  let [older, previous] = [[] as number[], Array.from({ length: b.length + 1 }, (_, index) => index)];
  const at = (row: readonly number[], index: number): number => row[index] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(older, j - 2) + 1 : Infinity;
      row.push(
        Math.min(at(previous, j) + 1, at(row, j - 1) + 1, at(previous, j - 1) + Number(a[i - 1] !== b[j - 1]), swap),
      );
    }
    [older, previous] = [previous, row];
  }
  return at(previous, b.length);
}
