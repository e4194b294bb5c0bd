import { UsageError } from "mytool";
import { toText, type RawPath } from "../walk/paths.js";

/** Whether an entry, given by its relative path, matches. */
type GlobTest = (path: RawPath, isFolder: boolean) => boolean;

/**
 * Compiles globs as `.gitignore` reads them: one with no slash matches a name at any depth, one with a slash matches
 * the path from the root, and one that ends in a slash matches folders only.
 */
export async function compileGlobs(globs: readonly string[], flag: string): Promise<GlobTest | undefined> {
  if (globs.length === 0) return undefined;
  const { default: picomatch } = await import("picomatch");
  const rules = globs.map((glob) => {
    const body = glob.replace(/^\.?\/|\/+$/g, "");
    if (body === "") throw new UsageError(`${flag}: ${JSON.stringify(glob)} names nothing inside the folder.`);
    // The "s" flag lets a star match a line break in a name.
    const matches = picomatch(body, { dot: true, nonegate: true, posix: true, windows: false, flags: "s" });
    return { matches, isForFolders: glob.endsWith("/"), isForPaths: /\/[^/]/.test(glob) };
  });
  return (path, isFolder) => {
    const text = toText(path);
    const name = text.slice(text.lastIndexOf("/") + 1);
    return rules.some((rule) => (isFolder || !rule.isForFolders) && rule.matches(rule.isForPaths ? text : name));
  };
}
