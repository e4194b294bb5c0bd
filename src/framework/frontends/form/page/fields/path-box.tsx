// The ways to fill a box with a path besides typing it: browsing, uploading, dropping a file and pasting text.
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { formatBytes } from "../../../../util/units.js";
import { Button } from "../common.js";
import { ask, messageOf, upload } from "../requests.js";
import { useForm } from "./context.js";
import { FileBrowser, type PathKind } from "./file-browser.js";

/** Text that is being typed is uploaded after a pause. */
const TYPING_DELAY_MS = 250;

interface PathBoxProps {
  /** What the path is for, in the names of the buttons. */
  readonly name: string;
  readonly accepts: PathKind;
  /** Whether to show the links for uploading and pasting. A file can be dropped either way. */
  readonly offersUpload: boolean;
  readonly mustExist: boolean;
  readonly startsWithText?: boolean;
  readonly word: string | undefined;
  /** The box. */
  readonly children: ComponentChildren;
  onChange(word: string | undefined): void;
  onMorePaths?: ((paths: readonly string[]) => void) | undefined;
}

export function PathBox(props: PathBoxProps): VNode {
  const { name, accepts, word, onChange, onMorePaths } = props;
  const picker = useRef<HTMLInputElement>(null);
  const [isBrowsing, setBrowsing] = useState(false);
  const [isDraggedOver, setDraggedOver] = useState(false);
  const [text, setText] = useState(props.startsWithText ? "" : undefined);
  const { status, send, refuse } = useUploads(props);
  const takesFiles = accepts !== "folder";
  const isReplaced = status.path !== undefined && status.path !== word;
  const clearText = (): void => setText(props.startsWithText ? "" : undefined);
  // Pasted text that is no longer what the box names must not stay in sight.
  useLayoutEffect(() => void (isReplaced && clearText()), [isReplaced]);

  const sendFiles = (files: readonly File[]): void => {
    if (files.length > 1 && onMorePaths === undefined) return refuse("Give one file here.");
    if (files.length === 0) return;
    clearText();
    send(files, 0);
  };
  const type = (typed: string): void => {
    setText(typed);
    send(typed === "" ? [] : [new File([typed], "pasted.txt")], TYPING_DELAY_MS);
  };
  const dropTarget = {
    onDragOver: ({ dataTransfer }: DragEvent) => setDraggedOver(dataTransfer?.types.includes("Files") === true),
    onDragLeave: () => setDraggedOver(false),
    onDrop({ dataTransfer }: DragEvent): void {
      setDraggedOver(false);
      const isFolder = [...(dataTransfer?.items ?? [])].some((item) => item.webkitGetAsEntry()?.isDirectory);
      if (isFolder) refuse("A folder cannot be uploaded. Use Browse to choose it.");
      else sendFiles([...(dataTransfer?.files ?? [])]);
    },
  };
  return (
    <div class={isDraggedOver ? "path dragged-over" : "path"} {...(takesFiles && dropTarget)}>
      <div class="row">
        {props.children}
        <Button class="button browse" aria-label={`Browse for ${name}`} onClick={() => setBrowsing(true)}>
          Browse
        </Button>
      </div>
      {takesFiles && props.offersUpload && (
        <p class="hint">
          Or drop a file here,{" "}
          <Button class="link" aria-label={`Upload a file for ${name}`} onClick={() => picker.current?.click()}>
            upload
          </Button>{" "}
          one, or{" "}
          {text === undefined ? (
            <Button class="link" aria-label={`Paste text for ${name}`} onClick={() => setText("")}>
              paste text
            </Button>
          ) : (
            "paste text below"
          )}
          .
          <input
            ref={picker}
            type="file"
            hidden
            aria-label={`File to upload for ${name}`}
            multiple={onMorePaths !== undefined}
            onChange={({ currentTarget }) => {
              sendFiles([...(currentTarget.files ?? [])]);
              // The same file can then be chosen again.
              currentTarget.value = "";
            }}
          />
        </p>
      )}
      {text !== undefined && (
        <textarea
          ref={props.startsWithText ? undefined : focusOnce}
          class="pasted"
          aria-label={`Text for ${name}`}
          spellcheck={false}
          wrap="off"
          value={text}
          onInput={({ currentTarget }) => type(currentTarget.value)}
        />
      )}
      <p class={status.isError ? "error" : "hint"} role="status">
        {!isReplaced && status.text}
      </p>
      {isBrowsing && (
        <FileBrowser
          accepts={accepts}
          allowsNewName={!props.mustExist}
          start={word ?? ""}
          onClose={(path) => {
            setBrowsing(false);
            if (path !== undefined) onChange(path);
          }}
        />
      )}
    </div>
  );
}

function focusOnce(element: HTMLElement | null): void {
  element?.focus();
}

interface UploadStatus {
  readonly text: string;
  readonly isError?: boolean;
  /** The upload that the text is about. */
  readonly path?: string;
}

/** Each upload replaces the box's earlier one. Sending no file empties the box. */
function useUploads({ onChange, onMorePaths }: PathBoxProps): {
  readonly status: UploadStatus;
  send(files: readonly File[], delayMs: number): void;
  refuse(reason: string): void;
} {
  const { maxUploadBytes, trackUpload } = useForm();
  const [status, setStatus] = useState<UploadStatus>({ text: "" });
  const latest = useRef<{ turn: number; path?: string | undefined }>({ turn: 0 }).current;
  const refuse = (text: string): void => setStatus({ text, isError: true });
  const replace = (path: string | undefined): void => {
    if (latest.path !== undefined) void ask("discard", { path: latest.path });
    onChange((latest.path = path));
  };

  const send = async (files: readonly File[], delayMs: number): Promise<boolean> => {
    const turn = ++latest.turn;
    await new Promise((resolve) => setTimeout(resolve, delayMs));
    if (turn !== latest.turn) return true;
    const tooLarge = files.find(({ size }) => size > maxUploadBytes);
    try {
      if (tooLarge)
        throw new Error(`${tooLarge.name} is over ${formatBytes(maxUploadBytes)}. Use Browse to give its path.`);
      if (delayMs === 0) setStatus({ text: "Uploading…" });
      const uploads = await Promise.all(files.map((file) => upload(file.name, file)));
      const [first, ...others] = uploads;
      if (turn !== latest.turn) for (const { path } of uploads) void ask("discard", { path });
      else {
        replace(first?.path);
        if (others.length > 0) onMorePaths?.(others.map(({ path }) => path));
        const text = first ? `${files[0]?.name} (${formatBytes(first.bytes)}) is kept until the form stops.` : "";
        setStatus({ text, path: first?.path });
      }
      return true;
    } catch (error) {
      if (turn !== latest.turn) return true;
      // A run must not take the earlier file for the one that failed.
      replace(undefined);
      refuse(messageOf(error));
      return false;
    }
  };
  return { status, refuse, send: (files, delayMs) => trackUpload(send(files, delayMs)) };
}
