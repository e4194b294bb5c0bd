// Globs as rsync and git read them. picomatch and minimatch follow the shell, where parentheses, `|` and braces are
// syntax.
import { CommandError, UsageError, type Context } from "mytool";
import { describeError } from "../walk/errors.js";
import { findName, fs, quotePath, toRaw, toSystem, toText, type RawPath } from "../walk/paths.js";

/** Whether an entry, given by its relative path, matches. */
type GlobTest = (path: RawPath, isFolder: boolean) => boolean;

/** A glob, or a line of an exclude file. What an `include` rule matches is spared the rules after it. */
type GlobRule = string | { readonly include: string };

const CHARACTER_CLASSES: Readonly<Record<string, RegExp>> = {
  alnum: /[0-9A-Za-z]/,
  alpha: /[A-Za-z]/,
  blank: /[ \t]/,
  cntrl: /[\0-\x1f\x7f]/,
  digit: /\d/,
  graph: /[!-~]/,
  lower: /[a-z]/,
  print: /[ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  space: /[\t-\r ]/,
  upper: /[A-Z]/,
  xdigit: /[0-9A-Fa-f]/,
};

/** One member of a bracket expression: a named class, or a character with the end of its range if it has one. */
const SET_MEMBER = /\[:([^\]]*):\]|(?:\\(.)|([^\\]))(?:-(?:\\(.)|([^\]\\])))?/sy;
const BYTES = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
const STAR = "*";

const escapeByte = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;

/**
 * Compiles globs. One with no slash matches a name at any depth, one with a slash matches the path from the root, and
 * one that ends in a slash matches folders only. On Windows, a backslash is a slash.
 *
 * @param flag - The flag that they came from, for messages.
 */
export function compileGlobs(
  rules: readonly GlobRule[],
  flag: string,
  context?: Pick<Context, "warn">,
  separator: string = process.platform === "win32" ? "\\" : "/",
): GlobTest | undefined {
  if (rules.length === 0) return undefined;
  const compiled = rules.map((rule) => {
    const typed = typeof rule === "string" ? rule : rule.include;
    const glob = toRaw(typed).replaceAll(separator, "/");
    const body = glob.replace(/^\.?\/|\/+$/g, "");
    const label = `${flag}: ${JSON.stringify(typed)}`;
    if (body === "") throw new UsageError(`${label} names nothing inside the folder.`);
    const expression = translateGlob(body);
    if (expression === undefined) context?.warn(`${label} matches nothing: a "[" or a "\\" in it is not completed.`);
    return { expression, result: rule === typed, isForFolders: glob.endsWith("/"), isForPaths: /\/[^/]/.test(glob) };
  });
  return (path, isFolder) => {
    const name = findName(path);
    const matching = compiled.find(
      ({ expression, isForFolders, isForPaths }) =>
        (isFolder || !isForFolders) && expression?.test(isForPaths ? path : name),
    );
    return matching?.result === true;
  };
}

/** The last part of each glob that excludes. The name of whatever is excluded matches one of them. */
export function listNameGlobs(rules: readonly GlobRule[]): RawPath[] {
  const globs = rules.filter((rule) => typeof rule === "string");
  return globs.map((glob) => findName(toRaw(glob).replace(/\/+$/, "")));
}

const MAX_ALTERNATIVES = 1024;

/**
 * Adds what each glob stands for in a shell, so that `*.{jpg,png}` is `*.jpg` and `*.png` as well as itself. rsync's
 * users get that from their shell, and a quoted glob that stopped protecting its files would cost them those files.
 */
export function withAlternatives(globs: readonly string[], flag: string): string[] {
  // Plain JavaScript may pass one glob in place of a list, and a set of its characters would hold "*".
  const all = new Set([globs].flat());
  // A set's iterator also visits what is added meanwhile, which expands the remaining and the outer braces.
  for (const glob of all) {
    const braces = /(?<!\\)\{([^{}]*,[^{}]*)\}/.exec(glob);
    if (braces === null) continue;
    const { 0: group, 1: choices = "", index } = braces;
    for (const choice of choices.split(",")) {
      const expanded = glob.slice(0, index) + choice + glob.slice(index + group.length);
      if (/[^/]/.test(expanded)) all.add(expanded);
    }
    if (all.size > globs.length + MAX_ALTERNATIVES)
      throw new UsageError(`${flag}: braces may give ${MAX_ALTERNATIVES} globs at most.`);
  }
  return [...all];
}

/** Returns undefined for a malformed glob. */
function translateGlob(glob: RawPath): RegExp | undefined {
  // For each part of the path, a star or the expression for one byte.
  let tokens: string[] = [];
  const parts = [tokens];
  for (let at = 0; at < glob.length; at++) {
    const isEscaped = glob[at] === "\\";
    const byte = glob[isEscaped ? ++at : at];
    if (byte === undefined) return undefined;
    if (byte === "/") parts.push((tokens = []));
    else if (isEscaped || !"*?[".includes(byte)) tokens.push(escapeByte(byte));
    else if (byte === "[") {
      const set = translateSet(glob, at + 1);
      if (set === undefined) return undefined;
      tokens.push(set.source);
      at = set.end;
    } else tokens.push(byte === "?" ? "[^/]" : STAR);
  }

  let groups = 0;
  const sources = parts.map((part, index) => {
    const isLast = index === parts.length - 1;
    if (part.length > 1 && part.every((token) => token === STAR)) return isLast ? ".+" : "(?:.*/)?";
    // Text between two stars is matched where it first occurs, and never tried elsewhere. Otherwise, each star would
    // multiply the time that a mismatch takes.
    const [first = "", ...rest] = part.join("").split(/\*+/);
    const last = rest.pop();
    const middle = rest.map((text) => `(?=([^/]*?${text}))\\${++groups}`).join("");
    return `${first}${middle}${last === undefined ? "" : `[^/]*${last}`}${isLast ? "" : "/"}`;
  });
  return new RegExp(`^${sources.join("")}$`, "s");
}

/** Translates the bracket expression whose members begin at `start`. `end` is the position of its closing bracket. */
function translateSet(glob: RawPath, start: number): { readonly source: string; readonly end: number } | undefined {
  const isNegated = glob[start] === "!" || glob[start] === "^";
  const tests: ((byte: string) => boolean)[] = [];
  let at = isNegated ? start + 1 : start;
  // A closing bracket in first place is a member.
  for (; tests.length === 0 || glob[at] !== "]"; at = SET_MEMBER.lastIndex) {
    SET_MEMBER.lastIndex = at;
    const member = SET_MEMBER.exec(glob);
    if (member === null) return undefined;
    const [className, low, high] = [member[1], member[2] ?? member[3] ?? "", member[4] ?? member[5] ?? ""];
    if (className === undefined) tests.push((byte) => byte === low || (byte > low && byte <= high));
    else if (!Object.hasOwn(CHARACTER_CLASSES, className)) return undefined;
    else tests.push((byte) => CHARACTER_CLASSES[className]?.test(byte) === true);
  }
  const members = BYTES.filter((byte) => byte !== "/" && tests.some((test) => test(byte)) !== isNegated);
  return { source: `[${members.map(escapeByte).join("")}]`, end: at };
}

/** Reads the files of `--exclude-from`, in rsync's format. `-` is standard input. */
export async function readExcludeFiles(files: readonly string[], context: Context | undefined): Promise<GlobRule[]> {
  const rules: GlobRule[] = [];
  for (const file of files) {
    const text = toText((await readInput(file, context)).toString("latin1"));
    if (text.includes("\0")) {
      throw new UsageError(`--exclude-from: ${quotePath(toRaw(file))} has NUL bytes. Save it as UTF-8 text.`);
    }
    for (const line of text.replace(/^\ufeff/, "").split(/[\r\n]/)) {
      if (line === "!") rules.length = 0;
      else if (line.startsWith("+ ")) rules.push({ include: line.slice(2) });
      else if (/^[^#;]/.test(line)) rules.push(line.replace(/^- /, ""));
    }
  }
  return rules;
}

async function readInput(file: string, context: Context | undefined): Promise<Buffer> {
  try {
    if (file !== "-") return await fs.promises.readFile(toSystem(toRaw(file)));
    return await process.getBuiltinModule("node:stream/consumers").buffer(context?.stdin ?? process.stdin);
  } catch (cause) {
    const message = `--exclude-from: ${quotePath(toRaw(file))} cannot be read: ${describeError(cause)}.`;
    throw new CommandError(message, { code: "UNREADABLE", cause });
  }
}
