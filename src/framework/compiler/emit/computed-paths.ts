// Rewrites the ways of naming a module that a bundler cannot follow: a worker's script, and an import whose path is computed.
import { existsSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { transform, type Loader } from "esbuild";
import { listFiles } from "../../util/files.js";
import { findTypeScript } from "./paths.js";

export interface ComputedPathHost {
  /** Makes the file a module of its own in the build, and gives its URL from the folder of the modules. */
  addEntry(file: string): string;
  /** Notes that the result depends on which files a folder holds. */
  addFolder(folder: string): void;
}

interface Source {
  readonly path: string;
  readonly text: string;
  readonly host: ComputedPathHost;
}

/** Replaces `length` characters at `index`. `declaration` is added at the end of the file. */
interface Edit {
  readonly index: number;
  readonly length: number;
  readonly text: string;
  readonly declaration?: string;
}

/** Each pattern starts at an identifier or at `new`, which is where `keepCode` looks. */
const RULES: readonly (readonly [
  RegExp,
  (match: RegExpExecArray, source: Source) => Omit<Edit, "index"> | undefined,
])[] = [
  [
    /\bnew URL\(\s*["'`]([^"'`$\n]+\.[cm]?[jt]sx?)["'`],\s*import\.meta\.url,?\s*\)/g,
    ([all, name = ""], source) => nameScript(all, name, "bundledUrl", source),
  ],
  [
    /(?<![.\w$])(?:path\.)?(?:join|resolve)\(\s*(?:__dirname|import\.meta\.dirname),\s*["'`]([^"'`$\n]+\.[cm]?[jt]sx?)["'`],?\s*\)/g,
    ([all, name = ""], source) => nameScript(all, name, "bundledPath", source),
  ],
  [
    /(?<=\b(?:new Worker|fork)\(\s*)(?:__filename|import\.meta\.filename|(?:new URL|fileURLToPath)\(import\.meta\.url\))/g,
    ([all], { path, host }) => replace(all, `__source.bundledPath(${JSON.stringify(host.addEntry(path))})`),
  ],
  [/(?<![.\w$])(import|require)(?=\(\s*(?!(?:"[^"\n]*"|'[^'\n]*'|`[^`$]*`)\s*[,)]|\/[*/]|\))([^\n]*))/g, rewriteImport],
];

/** Keeps the number of lines, so that stack traces stay right. */
export async function rewriteComputedPaths(source: Source, loader: Loader): Promise<string> {
  const matches = RULES.flatMap(([pattern, rule]) =>
    [...source.text.matchAll(pattern)].map((match) => ({ match, rule })),
  );
  if (matches.length === 0) return source.text;
  matches.sort((a, b) => a.match.index - b.match.index);
  const inCode = await keepCode(source.text, loader, matches);
  const edits = inCode.flatMap(({ match, rule }) => {
    const edit = rule(match, source);
    return edit === undefined ? [] : { ...edit, index: match.index };
  });
  return applyEdits(source.text, edits) + edits.map(({ declaration = "" }) => declaration).join("");
}

function applyEdits(text: string, edits: readonly Edit[]): string {
  return edits.reduceRight(
    (rest, edit) => rest.slice(0, edit.index) + edit.text + rest.slice(edit.index + edit.length),
    text,
  );
}

/**
 * Drops the matches that lie in a string, a comment or a type. Each is replaced by a marker, and esbuild is asked to
 * substitute the markers, which it does only in expressions.
 */
async function keepCode<Found extends { readonly match: RegExpExecArray }>(
  text: string,
  loader: Loader,
  found: readonly Found[],
): Promise<Found[]> {
  const markers = found.map(({ match }, id) => ({
    index: match.index,
    length: match[0].length,
    text: `__marker${id}`,
  }));
  const define = Object.fromEntries(markers.map((marker, id) => [marker.text, `__code${id}_`]));
  const options = { loader, define, tsconfigRaw: { compilerOptions: { experimentalDecorators: true } } };
  // The bundler reports a syntax error by itself, at its place in the unchanged text.
  const { code } = await transform(applyEdits(text, markers), options).catch(() => ({ code: "" }));
  return found.filter((_found, id) => code.includes(`__code${id}_`));
}

function replace(old: string, text: string): Omit<Edit, "index"> {
  return { length: old.length, text: text + old.replace(/[^\n]/g, "") };
}

/** A script in TypeScript must be compiled before a worker can run it. One in JavaScript runs where it is. */
function nameScript(
  all: string,
  name: string,
  method: "bundledUrl" | "bundledPath",
  { path, text, host }: Source,
): Omit<Edit, "index"> | undefined {
  const named = resolve(dirname(path), name);
  // Elsewhere the name of a TypeScript file may be that of a template, which is read as text.
  const isRun = /\.[cm]?tsx?$/.test(named) && /Worker|\bfork\b|Piscina|Tinypool|execPath/.test(text);
  const file = existsSync(named) ? (isRun ? named : undefined) : findTypeScript(named);
  return file === undefined ? undefined : replace(all, `__source.${method}(${JSON.stringify(host.addEntry(file))})`);
}

/**
 * A path with a fixed start, as in ``import(`./lang/${name}.js`)``, gets a table of the files that it can name, which
 * are then bundled. Any other is resolved at run time, from the source file.
 */
function rewriteImport(match: RegExpExecArray, { path, text, host }: Source): Omit<Edit, "index"> | undefined {
  const [keyword, , argument = ""] = match;
  if (keyword === "require" && /\b(const|let|var|function) require\b/.test(text)) return undefined;
  const start = /^["'`](\.\.?\/[^"'`$]*)/.exec(argument)?.[1];
  if (start === undefined) return replace(keyword, `__source.${keyword}`);
  const end = /^(?:`[^`]*\}|[^)]*\+\s*["'])([^"'`}]*)["'`]\s*[,)]/.exec(argument)?.[1] ?? "";
  const folder = start.slice(0, start.lastIndexOf("/") + 1);
  const absolute = join(dirname(path), folder);
  const folders = [absolute];
  const enters = (name: string, inner: string): boolean =>
    !/^(\.|(node_modules|dist)$)/.test(name) && folders.push(join(absolute, inner)) > 0;
  const files = listFiles(absolute, enters).filter((file) => /(?<!\.(d|test|spec))\.([cm]?[jt]sx?|json)$/.test(file));
  for (const each of folders) host.addFolder(each);

  const table = new Map(
    files.flatMap((file) =>
      listSpecifiers(folder + file)
        .filter((specifier) => specifier.startsWith(start) && specifier.endsWith(end))
        .map((specifier) => [specifier, folder + file] as const),
    ),
  );
  const cases = [...table].map(
    ([name, file]) => `case ${JSON.stringify(name)}: return ${keyword}(${JSON.stringify(file)});`,
  );
  const name = `__${keyword}${match.index}`;
  const fallback = `return __source.${keyword}(specifier, options);`;
  return {
    ...replace(keyword, name),
    declaration: `\n;function ${name}(specifier, options) { switch (specifier) { ${cases.join(" ")} } ${fallback} }`,
  };
}

/** Every way to name a file in an import: in full, by the extension of its output, with none, or by its folder. */
function listSpecifiers(file: string): string[] {
  const bare = file.replace(/\.\w+$/, "");
  const folder = posix.basename(bare) === "index" ? [bare.slice(0, -"/index".length)] : [];
  return [file, file.replace(/tsx?$/, "js"), bare, ...folder];
}
