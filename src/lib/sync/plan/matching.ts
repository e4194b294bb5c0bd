import { lookUp, type Entry } from "../walk/listing.js";
import { joinPath, toText, type RawPath } from "../walk/paths.js";

/** What the two sides hold under one name. */
interface Match<Source = Entry, Copy = Entry> {
  readonly source: Source | undefined;
  readonly copy: Copy | undefined;
}

/** Pairs two sorted listings by name. */
export function matchByName<Source extends Entry, Copy extends Entry>(
  sources: readonly Source[],
  copies: readonly Copy[],
): Match<Source, Copy>[] {
  const matches: Match<Source, Copy>[] = [];
  for (let left = 0, right = 0; left < sources.length || right < copies.length;) {
    let [source, copy] = [sources[left], copies[right]];
    if (source !== undefined && copy !== undefined && source.name !== copy.name) {
      if (source.name < copy.name) copy = undefined;
      else source = undefined;
    }
    if (source !== undefined) left++;
    if (copy !== undefined) right++;
    matches.push({ source, copy });
  }
  return matches;
}

/** Folds together at least the names that some drive takes for one: by case, by accents, or by a final dot or space. */
function foldName(name: RawPath): string {
  const text = toText(name);
  const folded = text === name ? text : text.normalize("NFKD").toLowerCase().toUpperCase();
  return folded.toLowerCase().replace(/[. ]+$/, "");
}

/**
 * Pairs a new name with the old spelling of it, where the drive takes the two for one. Copying the new and then
 * deleting the old would delete the copy.
 *
 * @param folder - The whole path of the destination's folder.
 * @returns The matches, and the new names that may still clash with another.
 */
export async function matchEquivalentNames(
  folder: RawPath,
  matches: readonly Match[],
): Promise<{ readonly matches: readonly Match[]; readonly lookalikes: readonly RawPath[] }> {
  if (matches.every(({ copy }) => copy !== undefined)) return { matches, lookalikes: [] };
  const groups = new Map<string, Match[]>();
  for (const match of matches) {
    const key = foldName((match.source ?? match.copy)?.name ?? "");
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [match]);
    else group.push(match);
  }
  if (groups.size === matches.length) return { matches, lookalikes: [] };

  const result = new Set(matches);
  const lookalikes: RawPath[] = [];
  for (const group of groups.values()) {
    if (group.length === 1) continue;
    const held = group.filter(({ copy }) => copy !== undefined);
    const extras = held.filter(({ source }) => source === undefined);
    for (const match of group) {
      if (match.source === undefined || match.copy !== undefined) continue;
      const found = extras.length > 0 ? await lookUp(joinPath(folder, match.source.name)) : undefined;
      // When it is not clear which old name the drive means, none of them is deleted.
      const respelled = found === undefined ? [] : extras.splice(0);
      for (const extra of respelled) result.delete(extra);
      const oldName = held.length === 1 ? respelled[0]?.copy?.name : undefined;
      if (oldName !== undefined) {
        result.delete(match);
        // Under its own name: what a FUSE drive says of the other spelling may come from a stale cache. A lookup that
        // failed does not show that the two names are one, and is reported.
        const copy = found?.kind === "unreadable" ? found : await lookUp(joinPath(folder, oldName));
        result.add({ source: match.source, copy });
      } else lookalikes.push(match.source.name);
    }
  }
  return { matches: [...result], lookalikes };
}
