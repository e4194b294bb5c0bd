// The two ways to a command: the searchable list at the side, and the cards of the first page.
import type { TargetedKeyboardEvent, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { searchCommands } from "../../../runtime/program/search-commands.js";
import type { ListedCommand, ProgramView } from "../protocol.js";
import { listCommandGroups } from "./command-groups.js";
import { InlineDoc } from "./common.js";

interface SidebarProps {
  readonly program: ProgramView;
  readonly selected: string;
  readonly running: readonly string[];
}

function linkTo({ id }: ListedCommand): string {
  return `#${encodeURIComponent(id)}`;
}

/** On a narrow screen the list shows only while the search has the focus. */
export function Sidebar({ program, selected, running }: SidebarProps): VNode {
  const [text, setText] = useState(program.opening.kind === "list" ? program.opening.topic : "");
  const search = useRef<HTMLInputElement>(null);
  const list = useRef<HTMLElement>(null);
  const isSearching = text.trim() !== "";
  const found = isSearching ? searchCommands(program.commands, text) : program.commands;
  const groups = isSearching ? [{ title: "", topic: "", commands: found }] : listCommandGroups(found);
  // The list is one stop for Tab, and the arrows move within it.
  const tabStop = found.some(({ id }) => id === selected) ? selected : groups[0]?.commands[0]?.id;

  useLayoutEffect(() => {
    if (selected === "") search.current?.focus();
    addEventListener("keydown", (event) => {
      const isTyping = event.target instanceof Element && event.target.matches("input, textarea, select");
      if (event.ctrlKey || event.metaKey ? event.key !== "k" : event.key !== "/" || isTyping) return;
      event.preventDefault();
      search.current?.focus();
      search.current?.select();
    });
  }, []);
  useLayoutEffect(() => {
    list.current?.querySelector("[aria-current=page]")?.scrollIntoView({ block: "nearest" });
  }, [selected]);

  const move = (event: TargetedKeyboardEvent<HTMLElement>): void => {
    const stops = [...event.currentTarget.querySelectorAll<HTMLElement>("input, nav a")];
    const at = stops.findIndex((stop) => stop === event.target);
    if (event.key === "ArrowDown") stops[at + 1]?.focus();
    else if (event.key === "ArrowUp") stops[at - 1]?.focus();
    else if (event.key === "Enter" && at === 0) stops[1]?.click();
    else if (event.key === "Escape" && text === "") stops[at]?.blur();
    else return;
    event.preventDefault();
  };
  const renderLink = (command: ListedCommand, topic: string): VNode => (
    <a
      key={command.id}
      href={linkTo(command)}
      class={running.includes(command.id) ? "running" : undefined}
      title={command.summary}
      tabIndex={command.id === tabStop ? 0 : -1}
      aria-current={command.id === selected && "page"}
      // The browser reports no change for a link to the command that is showing.
      onClick={() => location.hash === linkTo(command) && dispatchEvent(new Event("hashchange"))}
    >
      {command.id.slice(topic.length).trim()}
      {isSearching && <small>{command.summary}</small>}
    </a>
  );
  return (
    <aside>
      <a class="brand" href="#">
        <img src="icon.svg" alt="" />
        <strong title={program.name}>{program.name}</strong>
        <span class="muted">{program.version}</span>
      </a>
      <div class="finder" onKeyDown={move}>
        <div class="search">
          <input
            ref={search}
            type="search"
            placeholder="Search commands"
            aria-label="Search commands"
            aria-keyshortcuts="/"
            spellcheck={false}
            value={text}
            onInput={({ currentTarget }) => setText(currentTarget.value)}
          />
          <kbd>/</kbd>
        </div>
        <nav ref={list} aria-label="Commands" tabIndex={-1}>
          {groups.map(({ title, topic, commands }) => (
            <div key={title}>
              {title !== "" && <h2>{title}</h2>}
              {commands.map((command) => renderLink(command, topic))}
            </div>
          ))}
          {found.length === 0 && (
            <p class="muted" role="status">
              No command matches.
            </p>
          )}
        </nav>
      </div>
      <p class="folder muted">
        Runs in <code>{program.folder}</code>
      </p>
    </aside>
  );
}

export function Overview({
  program: { name, description, topics, commands },
}: {
  readonly program: ProgramView;
}): VNode {
  return (
    <div class="overview">
      <h1>{name}</h1>
      <p class="summary">{description || "Choose a command."}</p>
      {listCommandGroups(commands).map(({ title, topic, commands: members }) => (
        <section key={title}>
          <h2>{title}</h2>
          <p class="muted">
            <InlineDoc text={topics.find(({ id }) => id === topic)?.summary ?? ""} />
          </p>
          <div class="cards">
            {members.map((command) => (
              <a key={command.id} class="card" href={linkTo(command)}>
                <strong>{command.id}</strong>
                <span>
                  <InlineDoc text={command.summary} />
                </span>
              </a>
            ))}
          </div>
        </section>
      ))}
    </div>
  );
}
