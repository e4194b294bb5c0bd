// Controls for one word: a whole value, or one item of a collection.
import type { TargetedClipboardEvent, TargetedEvent, TargetedKeyboardEvent, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { containsKind, membersOf } from "../../../../spec/inspect.js";
import type { ValueType } from "../../../../spec/types.js";
import { listChoices } from "../../../completion/value-words.js";
import { Button, useAnswer, useLatch, useSettled } from "../common.js";
import { ask } from "../requests.js";
import { useForm, type ControlProps } from "./context.js";
import { PathBox } from "./path-box.js";

const SUGGEST_DELAY_MS = 120;

interface BoxRules {
  /** A menu, a box in which the arrows step, a box that grows with its text, or a plain box. */
  readonly control: "menu" | "number" | "prose" | "line";
  readonly path?: "file" | "folder";
  /** Shown in a blank box. */
  readonly example?: string;
}

const BOX_RULES: Readonly<Record<ValueType["kind"], BoxRules>> = {
  string: { control: "prose" },
  file: { control: "line", path: "file" },
  folder: { control: "line", path: "folder" },
  stream: { control: "line", path: "file" },
  secret: { control: "line" },
  number: { control: "number" },
  integer: { control: "number" },
  count: { control: "number" },
  bigint: { control: "number" },
  bytes: { control: "line", example: "such as 64kB or 1.5GiB" },
  duration: { control: "line", example: "such as 30s or 1h30m" },
  boolean: { control: "menu" },
  null: { control: "menu" },
  choice: { control: "menu" },
  date: { control: "line", example: "YYYY-MM-DD" },
  regexp: { control: "line" },
  url: { control: "line", example: "https://" },
  unknown: { control: "prose" },
  json: { control: "prose" },
  custom: { control: "line" },
  union: { control: "line" },
  object: { control: "prose" },
  list: { control: "line", example: "[ JSON ]" },
  tuple: { control: "line" },
  map: { control: "line", example: "{ JSON }" },
};

export interface WordProps extends ControlProps {
  readonly type: ValueType;
  readonly word: string | undefined;
  readonly placeholder?: string | undefined;
  /** What applies when the control is left alone. */
  readonly fallback?: string | undefined;
  onChange(word: string | undefined): void;
  /** Takes the paths of further files that were uploaded together. Without it, one file is taken at a time. */
  onMorePaths?(paths: readonly string[]): void;
}

export function WordControl(props: WordProps): VNode {
  const { field, type, word, attributes, onChange, onMorePaths } = props;
  const rules = membersOf(type).map(({ kind }) => BOX_RULES[kind]);
  if (rules.every(({ control }) => control === "menu")) return <Menu {...props} />;
  const [path, otherPath] = new Set(rules.flatMap((rule) => rule.path ?? []));
  if (path === undefined) return <TextBox {...props} />;
  // An optional path is often one to write to, unless it has to exist.
  const isInput = type.kind === "stream" || field.exists === true || field.required || field.isPositional;
  return (
    <PathBox
      {...{ word, onChange, onMorePaths }}
      name={attributes["aria-label"] ?? field.name}
      accepts={otherPath === undefined ? path : "either"}
      offersUpload={isInput}
      mustExist={type.kind === "stream" || field.exists === true}
    >
      <TextBox {...props} />
    </PathBox>
  );
}

function Menu({ field, type, word, fallback, attributes, onChange }: WordProps): VNode {
  // Another spelling, from a command line or an earlier run, is kept for the server to judge.
  const [words] = useState([...new Set([...listChoices(type), ...(word === undefined ? [] : [word])])]);
  return (
    <select {...attributes} onInput={({ currentTarget }) => onChange(words[currentTarget.selectedIndex - 1])}>
      <option value="">{fallback ? `Default (${fallback})` : field.required ? "Choose…" : "Not set"}</option>
      {words.map((each) => (
        <option selected={each === word}>{each || '""'}</option>
      ))}
    </select>
  );
}

/** A number is typed as text too: a browser's number box reads `1,5` as 15, and rounds a long integer. */
function TextBox({ field, type, word, placeholder, fallback, attributes, onChange }: WordProps): VNode {
  const listId = useId();
  const kinds = membersOf(type).map(({ kind }) => kind);
  const rules = kinds.map((kind) => BOX_RULES[kind]);
  const isSecret = containsKind(type, "secret");
  const isNumber = rules.every(({ control }) => control === "number");
  const canSuggest = !isSecret && (rules.some(({ path }) => path) || field.hooks?.includes("complete") === true);
  const [suggestions, setFocused] = useSuggestions(field.name, canSuggest ? (word ?? "") : undefined);
  const offered = isSecret ? [] : [...listChoices(type), ...suggestions];
  const hasList = canSuggest || offered.length > 0;
  const isProse = !isSecret && !hasList && rules.some(({ control }) => control === "prose");
  // A browser's one-line box drops line ends, or turns them into spaces.
  const hasLines = useLatch(word?.includes("\n") === true);
  const [area, hasPastedLines] = [useRef<HTMLTextAreaElement>(null), useRef(false)];
  useLayoutEffect(() => void (hasPastedLines.current && area.current?.focus()), [hasLines]);
  const pasteLines = (event: TargetedClipboardEvent<HTMLInputElement | HTMLTextAreaElement>): void => {
    const text = event.clipboardData?.getData("text").replace(/\r\n?/g, "\n") ?? "";
    if (!(event.currentTarget instanceof HTMLInputElement) || !text.trimEnd().includes("\n")) return;
    event.preventDefault();
    const { value, selectionStart, selectionEnd } = event.currentTarget;
    hasPastedLines.current = true;
    onChange(value.slice(0, selectionStart ?? 0) + text + value.slice(selectionEnd ?? value.length));
  };
  const common = {
    ...attributes,
    placeholder: word === "" ? "empty text" : (placeholder ?? exemplify(type)),
    autocomplete: "off",
    spellcheck: false,
    value: word ?? "",
    onPaste: pasteLines,
    onInput: ({ currentTarget }: TargetedEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      onChange(currentTarget.value || undefined),
  };
  const step = (event: KeyboardEvent): void => {
    const change = event.key === "ArrowUp" ? 1 : event.key === "ArrowDown" ? -1 : 0;
    const text = word || fallback || "0";
    if (change === 0 || !/^-?\d{1,15}$/.test(text)) return;
    event.preventDefault();
    const least = field.minimum ?? (type.kind === "count" ? 0 : -Infinity);
    onChange(String(Math.min(field.maximum ?? Infinity, Math.max(least, Number(text) + change))));
  };
  // The text stays the value, since it may also hold a time and a zone.
  const pickDay = (day: string): void =>
    onChange(day ? day + (/^\d{4}-\d\d-\d\d(.*)/.exec(word ?? "")?.[1] ?? "") : undefined);
  const hint = "Give the empty text";
  return (
    <div class="box">
      {hasLines || isProse ? (
        <textarea {...common} ref={area} class={isSecret ? "masked" : undefined} rows={1} onKeyDown={submitOnEnter} />
      ) : isSecret ? (
        <input {...common} type="password" />
      ) : hasList ? (
        <input {...common} list={listId} onFocus={() => setFocused(true)} onBlur={() => setFocused(false)} />
      ) : (
        <input {...common} {...(isNumber && { inputmode: "decimal", onKeyDown: step })} />
      )}
      {hasList && (
        <datalist id={listId}>
          {offered.map((value) => (
            <option value={value} />
          ))}
        </datalist>
      )}
      {kinds.includes("string") && !word && (
        <Button
          class="addon explicit"
          title={hint}
          aria-label={hint}
          aria-pressed={word === ""}
          onClick={() => onChange(word === "" ? undefined : "")}
        >
          {'""'}
        </Button>
      )}
      {kinds.includes("date") && (
        <input
          type="date"
          class="addon"
          aria-label="Pick a day"
          tabIndex={-1}
          onInput={({ currentTarget }) => pickDay(currentTarget.value)}
        />
      )}
    </div>
  );
}

/** Asks for suggestions while a box has the focus. They may depend on the other fields, as a file's column names do. */
function useSuggestions(input: string, prefix: string | undefined): [readonly string[], (isFocused: boolean) => void] {
  const { values } = useForm();
  const [isFocused, setFocused] = useState(false);
  const settled = useSettled(prefix, SUGGEST_DELAY_MS);
  const question =
    isFocused && settled !== undefined
      ? {
          command: values.command.id,
          input,
          prefix: settled,
          answers: values.read().filter(([name]) => name !== input),
        }
      : undefined;
  return [useAnswer(question, (request) => ask("suggest", request)).answer ?? [], setFocused];
}

function exemplify(type: ValueType): string | undefined {
  if (type.kind !== "object") return BOX_RULES[type.kind].example;
  return `{${type.fields.map(({ key }) => `${JSON.stringify(key)}: …`).join(", ")}}`;
}

/** Enter runs, as in any other box, and Shift+Enter starts a line. */
function submitOnEnter(event: TargetedKeyboardEvent<HTMLTextAreaElement>): void {
  if (event.key !== "Enter" || event.shiftKey || event.ctrlKey || event.metaKey || event.isComposing) return;
  event.preventDefault();
  event.currentTarget.form?.requestSubmit();
}
