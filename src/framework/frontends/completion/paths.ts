import type { Answers } from "../../runtime/bind/to-argv.js";
import { containsKind, findInput } from "../../spec/inspect.js";
import type { CommandSpec, ValueType } from "../../spec/types.js";
import { fs } from "../../util/files.js";

type PathKind = "file" | "folder";

/** What to offer for a type that holds paths. Where a file will do, folders are offered too, as the way to one. */
export function findPathKind(type: ValueType): PathKind | undefined {
  if (type.kind === "stream") return "file";
  return (["file", "folder"] as const).find((kind) => containsKind(type, kind));
}

/** Does what the shell would have done with a leading `~`. */
export function expandHome(path: string, home: string | undefined): string {
  return home && /^~(\/|$)/.test(path) ? home + path.slice(1) : path;
}

/** Changes each word that is a path, and each path after a record's key. */
export function mapPaths(spec: CommandSpec, answers: Answers, change: (path: string) => string): Answers {
  const mapWord = (type: ValueType | undefined, word: string, index: number): string => {
    if (type?.kind === "tuple") return mapWord(type.items[index] ?? type.rest, word, 0);
    if (type?.kind === "map") return word.replace(/(?<==).*/s, (value) => mapWord(type.value, value, 0));
    return type && findPathKind(type) ? change(word) : word;
  };
  return new Map(
    [...answers].map(([name, words]) => [name, words.map((word, at) => mapWord(findInput(spec, name).type, word, at))]),
  );
}

/** The paths that start with what is typed. A folder ends in a slash. Hidden names show once their dot is typed. */
export function completePath(typed: string, kind: PathKind, home?: string): string[] {
  const folder = typed.slice(0, typed.lastIndexOf("/") + 1);
  const start = typed.slice(folder.length);
  const real = expandHome(folder, home) || "./";
  try {
    return fs
      .readdirSync(real, { withFileTypes: true })
      .filter(({ name }) => name.startsWith(start) && (start !== "" || !name.startsWith(".")))
      .flatMap((entry) => {
        const isFolder = entry.isDirectory() || (entry.isSymbolicLink() && fs.existsSync(`${real}${entry.name}/`));
        return isFolder ? [`${folder}${entry.name}/`] : kind === "file" ? [folder + entry.name] : [];
      })
      .sort();
  } catch {
    return [];
  }
}
