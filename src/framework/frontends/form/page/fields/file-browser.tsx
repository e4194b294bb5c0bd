// A dialog that browses the server's disk. The browser's own picker gives a file's content, but never its path.
import type { TargetedKeyboardEvent, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { formatBytes } from "../../../../util/units.js";
import type { FolderEntry } from "../../protocol.js";
import { Button, formatCount, useAnswer } from "../common.js";
import { ask } from "../requests.js";

export type PathKind = "file" | "folder" | "either";

const TITLES = { file: "Choose a file", folder: "Choose a folder", either: "Choose a file or a folder" } as const;

interface FileBrowserProps {
  readonly accepts: PathKind;
  /** Whether a name that the folder does not have can be chosen, as for a file to write. */
  readonly allowsNewName: boolean;
  /** A path in or near the folder to show first. */
  readonly start: string;
  /** Gets no path where the dialog was dismissed. */
  onClose(path: string | undefined): void;
}

export function FileBrowser({ accepts, allowsNewName, start, onClose }: FileBrowserProps): VNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const search = useRef<HTMLInputElement>(null);
  const [query, setQuery] = useState({ path: start, filter: "", foldersOnly: accepts === "folder" });
  const { answer: folder, error, isLoading } = useAnswer(query, (request) => ask("browse", request));
  useLayoutEffect(() => {
    dialog.current?.showModal();
    search.current?.focus();
  }, []);

  const open = (path: string): void => {
    setQuery({ ...query, path, filter: "" });
    search.current?.focus();
  };
  const close = (path?: string): void => {
    // Closing gives the focus back to the button that opened the dialog.
    dialog.current?.close();
    onClose(path);
  };
  const choose = ({ path, bytes }: FolderEntry): void => (bytes === undefined ? open(path) : close(path));
  const move = (event: TargetedKeyboardEvent<HTMLElement>): void => {
    const stops = [...event.currentTarget.querySelectorAll<HTMLElement>("input, li button")];
    const at = stops.findIndex((stop) => stop === event.target);
    if (event.key === "ArrowDown") stops[at + 1]?.focus();
    else if (event.key === "ArrowUp") stops[at - 1]?.focus();
    else if (event.key === "Escape") close();
    else if (event.key !== "Enter" || at !== 0) return;
    else if (!isLoading) stops[1]?.click();
    event.preventDefault();
    event.stopPropagation();
  };
  const parent = folder?.trail.at(-2);
  const name = query.filter.trim();
  const isNewName = allowsNewName && name !== "" && folder?.entries.every((entry) => entry.name !== name);
  return (
    <dialog ref={dialog} class="browser" aria-labelledby={id} onCancel={() => onClose(undefined)} onKeyDown={move}>
      <div class="row">
        <strong id={id}>{TITLES[accepts]}</strong>
        <Button class="link" onClick={() => open(".")}>
          Current folder
        </Button>
        <Button class="link" onClick={() => folder && open(folder.home)}>
          Home
        </Button>
      </div>
      <div class="row trail">
        <Button
          class="icon"
          title="Up"
          aria-label="Up one folder"
          disabled={!parent}
          onClick={() => parent && open(parent.path)}
        >
          ↑
        </Button>
        {folder?.trail.map(({ name, path }) => (
          <Button key={path} class="link" onClick={() => open(path)}>
            {name}
          </Button>
        ))}
      </div>
      <input
        ref={search}
        type="search"
        aria-label="Filter by name"
        placeholder="Filter (a dot shows hidden names)"
        spellcheck={false}
        value={query.filter}
        onInput={({ currentTarget }) => setQuery({ ...query, filter: currentTarget.value })}
      />
      <ul aria-busy={isLoading}>
        {folder?.entries.map((entry) => (
          <li key={entry.path}>
            <Button class={entry.bytes === undefined ? "entry is-folder" : "entry"} onClick={() => choose(entry)}>
              <span>{entry.name}</span>
              <span class="muted">{entry.bytes === undefined ? "folder" : formatBytes(entry.bytes)}</span>
            </Button>
          </li>
        ))}
        {isNewName && (
          <li>
            <Button
              class="entry is-new"
              onClick={() =>
                close(folder?.path === "." && !/^[-~]/.test(name) ? name : `${folder?.path.replace(/\/$/, "")}/${name}`)
              }
            >
              <span>{name}</span>
              <span class="muted">new name</span>
            </Button>
          </li>
        )}
      </ul>
      <div class="row">
        <p class={error ? "error" : "muted"} role="status">
          {error ?? (folder && describeCount(folder.entries.length, folder.entryCount))}
        </p>
        <Button onClick={() => close()}>Cancel</Button>
        {accepts !== "file" && (
          <Button class="button primary" aria-disabled={isLoading} onClick={() => !isLoading && close(folder?.path)}>
            Choose this folder
          </Button>
        )}
      </div>
    </dialog>
  );
}

function describeCount(listed: number, total: number): string {
  return listed < total
    ? `The first ${listed} of ${formatCount(total)}. Filter to find others.`
    : formatCount(total, "item");
}
