import { GLOBAL_FLAGS } from "../../spec/global-flags.js";
import { listChildren } from "../program/find-command.js";
import { nameProgram, type Program } from "../program/program.js";
import { formatFlag } from "./describe-input.js";
import { formatEntries, formatParagraphs, joinSections, type Entry, type Page } from "./layout.js";

/** Up to this many commands are all listed. Past it, the list stops at topics. */
const FLAT_LIST_LIMIT = 60;

/** The text of `--help` for the program (topic "") or for a topic. */
export function formatListHelp(program: Program, topic: string, page: Page): string {
  const prefix = topic === "" ? "" : `${topic} `;
  const name = nameProgram(program);
  const visible = program.commands.filter(({ id, hidden }) => !hidden && id.startsWith(prefix));
  const children = listChildren(program, topic);
  const listed = visible.length <= FLAT_LIST_LIMIT ? visible : children.filter(({ kind }) => kind === "command");
  const topics = children.filter(({ kind, summary }) => kind === "topic" && (summary !== "" || listed !== visible));
  const toEntry = ({ id, summary }: { id: string; summary: string }): Entry => [id, summary];
  const globals = GLOBAL_FLAGS.map((flag): Entry => [formatFlag(flag), flag.description]);

  return joinSections([
    formatParagraphs(
      topic === "" ? program.description : (program.topics.find(({ id }) => id === topic)?.summary ?? ""),
      page,
    ),
    `${page.paint("bold", "Usage:")} ${name} ${prefix}<command> [options]`,
    formatEntries(
      "Commands",
      listed.map(toEntry).sort(([a], [b]) => (a < b ? -1 : 1)),
      page,
    ),
    formatEntries("Topics", topics.map(toEntry), page),
    topic === "" ? formatEntries("Global options", globals, page) : "",
    formatParagraphs(`Run "${name} ${prefix}<command> --help" to see a command's options.`, page),
  ]);
}
