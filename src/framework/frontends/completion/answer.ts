// Answers the scripts of `scripts.ts`. Users keep those in their shell's folders, so this exchange must not change.
// The request is `__complete SHELL LINE [WORD]`. The answer's first line is `PATHS<tab>LEAD`, as in `Offer`, and each
// other line is a candidate, in the form that the shell takes.
import type { ProgramSource } from "../../runtime/program/program.js";
import type { Frontend } from "../../runtime/run/frontend.js";
import { escapeToOneLine } from "../../util/escape.js";
import { quoteForPowerShell } from "../../util/shell.js";
import { offerNext } from "./offer-next.js";
import type { Offer } from "./offer-values.js";
import { LINE_VARIABLE, splitLine, type Shell } from "./split-line.js";

/** Prints what may stand at the end of the line. It prints no warning, and nothing but the first line after a failure. */
export async function answerShell(
  program: ProgramSource,
  argv: readonly string[],
  frontend: Frontend,
): Promise<number> {
  const [name, text = frontend.io.env[LINE_VARIABLE] ?? "", replaced = ""] = argv;
  const shell: Shell = name === "bash" || name === "zsh" || name === "powershell" ? name : "fish";
  const { words, current, quote, isRedirected } = splitLine(text, shell);
  const offer: Offer = isRedirected
    ? { candidates: [], paths: "file" }
    : await offerNext(program, words.slice(1), current, frontend).catch(() => ({ candidates: [] }));
  const { lead = "", paths = "none" } = offer;
  // bash replaces only what follows the last `=`, `:` or opening quote.
  const kept = text.endsWith(replaced) ? splitLine(text.slice(0, text.length - replaced.length), shell).current : "";

  const lines = new Map<string, string>();
  for (const { word, description = "" } of offer.candidates) {
    const whole = lead + word;
    if (word === "" || lines.has(word) || !whole.startsWith(current) || escapeToOneLine(whole) !== whole) continue;
    const summary = escapeToOneLine(description.replace(/\s+/g, " ").replace(/(?<=\.) [A-Z].*/, ""));
    if (shell === "bash") lines.set(word, escapeForBash(whole.slice(kept.length), quote));
    else if (shell === "zsh") lines.set(word, word.replace(/[\\:]/g, "\\$&") + (summary && `:${summary}`));
    else if (shell === "powershell") lines.set(word, `${quoteForPowerShell(whole)}\t${word}\t${summary || word}`);
    else lines.set(word, `${whole}\t${summary}`);
  }
  await frontend.io.stdout
    .write([`${paths}\t${escapeToOneLine(lead)}`, ...lines.values(), ""].join("\n"))
    .catch(() => undefined);
  return 0;
}

/** bash puts a candidate on the line as it is. */
function escapeForBash(text: string, quote: string): string {
  if (quote === "") return text.replace(/[ !"#$&'()*;<>?[\\\]^`{|}~]/g, "\\$&");
  const inner =
    quote === "'" ? text.replaceAll("'", "'\\''") : text.replace(/["\\$`]/g, "\\$&").replaceAll("!", '"\\!"');
  // It closes the quote itself, unless the candidate seems to.
  return inner.endsWith(quote) ? inner + quote : inner;
}
