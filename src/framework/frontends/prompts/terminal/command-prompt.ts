// The searchable list of commands. inquirer's own search drops an Enter that comes before its results have loaded.
import { createPrompt, isEnterKey, isTabKey, useKeypress, usePagination, usePrefix, useState } from "@inquirer/core";
import type { CommandEntry } from "../../../runtime/program/program.js";
import { searchCommands } from "../../../runtime/program/search-commands.js";
import { escapeToOneLine } from "../../../util/escape.js";
import { truncateText } from "../../../util/text-width.js";
import type { Terminal } from "./terminal.js";

/** Less of a summary than this says nothing. */
const MIN_SUMMARY_WIDTH = 12;

const prompt = createPrompt<CommandEntry, { terminal: Terminal; commands: readonly CommandEntry[] }>(
  ({ terminal, commands }, done) => {
    const { paint, width, pageSize } = terminal;
    const [text, setText] = useState("");
    const [active, setActive] = useState(0);
    const [chosen, setChosen] = useState<CommandEntry>();
    const prefix = usePrefix({ status: chosen ? "done" : "idle" });
    const matches = searchCommands(commands, text);

    useKeypress((key, editor) => {
      const command = matches[active];
      if (isEnterKey(key) && command !== undefined) {
        setChosen(command);
        done(command);
      } else if (isEnterKey(key) || isTabKey(key) || key.name === "up" || key.name === "down") {
        editor.clearLine(0);
        editor.write(text);
        const step = key.name === "up" ? matches.length - 1 : 1;
        setActive(matches.length === 0 ? 0 : (active + step) % matches.length);
      } else if (editor.line !== text) {
        setText(editor.line);
        setActive(0);
      }
    });

    const idWidth = Math.min(
      30,
      width - 4,
      commands.reduce((most, { id }) => Math.max(most, id.length), 0),
    );
    const page = usePagination({
      items: matches,
      active,
      pageSize,
      loop: false,
      renderItem({ item, isActive }) {
        const id = truncateText(escapeToOneLine(item.id), width - 4).padEnd(idWidth);
        const room = width - id.length - 4;
        const summary =
          room < MIN_SUMMARY_WIDTH ? "" : truncateText(escapeToOneLine(item.summary.replace(/\s+/g, " ")), room);
        return isActive ? paint("cyan", `❯ ${id}  ${summary}`) : `  ${id}  ${paint("dim", summary)}`;
      },
    });
    const head = `${prefix} ${paint("bold", "Command:")}`;
    if (chosen) return `${head} ${paint("cyan", escapeToOneLine(chosen.id))}`;
    const keys = terminal.formatKeys([
      `${matches.length} of ${commands.length}`,
      "type to search",
      "↑↓ navigate",
      "⏎ select",
    ]);
    return [`${head} ${escapeToOneLine(text)}`, `${matches.length > 0 ? page : "  No command matches."}\n${keys}`];
  },
);

export function askCommand(terminal: Terminal, commands: readonly CommandEntry[]): Promise<CommandEntry> {
  return terminal.run((context) => prompt({ terminal, commands }, context));
}
