/** Gives each column a name of its own: `c2` for an empty one, `x_1` for a second `x`. A name that is unique stays. */
export function nameColumns(given: readonly string[]): string[] {
  const taken = new Set(given);
  const used = new Set<string>();
  const suffixes = new Map<string, number>();
  return given.map((name, column) => {
    if (name !== "" && !used.has(name)) {
      used.add(name);
      return name;
    }
    const base = name || `c${column}`;
    let suffix = suffixes.get(base) ?? 0;
    let unique = base;
    while (taken.has(unique)) unique = `${base}_${++suffix}`;
    suffixes.set(base, suffix);
    taken.add(unique);
    return unique;
  });
}

/** The name for a cell that lies beyond the last column. */
export function nameExtraCell(column: number, names: readonly string[]): string {
  let name = `c${column}`;
  while (names.includes(name)) name += "_";
  return name;
}

/** The column that a user's word names: the one spelled so or, failing that, the only one that differs just in case. */
export function matchName(word: string, names: readonly string[]): string | undefined {
  if (names.includes(word)) return word;
  const alike = names.filter((name) => name.toLowerCase() === word.toLowerCase());
  return alike.length === 1 ? alike[0] : undefined;
}
