// Controls for values of several words.
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { ListType, MapType, TupleType, ValueType } from "../../../../spec/types.js";
import { labelType } from "../../../../spec/values/kinds.js";
import { chooseAskedType, listChoices, splitTupleWords } from "../../../completion/value-words.js";
import { Button } from "../common.js";
import {
  findFallbackWords,
  joinEntries,
  joinTuple,
  splitEntry,
  unlessDefault,
  type Cells,
} from "./collection-words.js";
import { useControl, type ControlProps } from "./context.js";
import { WordControl } from "./word.js";

interface Row {
  /** It stays the same when a row above is removed. */
  readonly number: number;
  readonly cells: Cells;
}

interface RowsProps extends ControlProps {
  readonly name: string;
  /** The boxes of each row. An entry has two. */
  readonly boxes: readonly { readonly type: ValueType; readonly part?: "key" | "value" }[];
  readonly rows: readonly Row[];
  update(change: (rows: readonly Row[]) => readonly Row[]): void;
}

function appendRows(rows: readonly Row[], more: readonly Cells[]): Row[] {
  return [...rows, ...more.map((cells, index) => ({ number: (rows.at(-1)?.number ?? 0) + index + 1, cells }))];
}

/** With no words there is one blank row. */
function toRows(words: readonly string[] = [], split = (word: string): Cells => [word]): Row[] {
  return appendRows([], words.length > 0 ? words.map(split) : [[]]);
}

function listWords(rows: readonly Row[]): string[] {
  return rows.flatMap(({ cells }) => cells[0] ?? []);
}

/** A row for each item, with buttons to add and remove one. A blank row is no item. */
function Rows({ field, attributes, name, boxes, rows, update }: RowsProps): VNode {
  const element = useRef<HTMLDivElement>(null);
  const [focus, setFocus] = useState<{ readonly selector: string }>();
  useLayoutEffect(() => {
    if (focus) element.current?.querySelector<HTMLElement>(focus.selector)?.focus();
  }, [focus]);
  const setCell = (number: number, index: number, word: string | undefined): void => {
    const change = (row: Row): Row => ({ number, cells: boxes.map((_, at) => (at === index ? word : row.cells[at])) });
    update((all) => all.map((row) => (row.number === number ? change(row) : row)));
  };
  const add = (): void => {
    update((all) => appendRows(all, [[]]));
    setFocus({ selector: ":scope > .row:last-of-type :is(input, textarea, select)" });
  };
  const remove = (number: number): void => {
    update((all) => all.filter((row) => row.number !== number));
    setFocus({ selector: ":scope > .link" });
  };
  const addPaths = (paths: readonly string[]): void =>
    update((all) =>
      appendRows(
        all,
        paths.map((path) => [path]),
      ),
    );
  return (
    <div ref={element} class="rows">
      {rows.map(({ number, cells }) => (
        <div key={number} class="row">
          {boxes.map(({ type, part }, index) => (
            <>
              {index > 0 && <span class="muted">=</span>}
              <WordControl
                field={field}
                type={type}
                attributes={{ ...attributes, "aria-label": `${name} ${number} ${part ?? ""}`.trim() }}
                word={cells[index]}
                placeholder={part ?? field.placeholder}
                onChange={(word) => setCell(number, index, word)}
                onMorePaths={part === undefined ? addPaths : undefined}
              />
            </>
          ))}
          <Button class="icon" title="Remove" aria-label={`Remove ${name} ${number}`} onClick={() => remove(number)}>
            ×
          </Button>
        </div>
      ))}
      <Button class="link" aria-label={`Add to ${name}`} onClick={add}>
        + Add
      </Button>
    </div>
  );
}

export function ItemList(props: ControlProps): VNode {
  const { field } = props;
  const [rows, update] = useControl<readonly Row[]>(
    field.name,
    (given) => toRows(given ?? findFallbackWords(field)),
    (current, given) => {
      const words = unlessDefault(field, given, listWords(current));
      // No command line can give a union as empty, so its default would apply.
      return { words, problem: words?.length === 0 && field.type.kind !== "list" ? "Give a value." : undefined };
    },
  );
  return (
    <Rows
      {...props}
      name={field.name}
      boxes={[{ type: (chooseAskedType(field.type) as ListType).item }]}
      rows={rows}
      update={update}
    />
  );
}

export function EntryList(props: ControlProps): VNode {
  const { field } = props;
  const { key, value } = field.type as MapType;
  const [rows, update] = useControl<readonly Row[]>(
    field.name,
    (given) => toRows(given ?? findFallbackWords(field), splitEntry),
    (current, given) => {
      const { words, problem } = joinEntries(
        current.map(({ cells }) => cells),
        value.kind === "list",
      );
      return { words: unlessDefault(field, given, words), problem };
    },
  );
  const boxes = [
    { type: key, part: "key" },
    { type: value.kind === "list" ? value.item : value, part: "value" },
  ] as const;
  return <Rows {...props} name={field.name} boxes={boxes} rows={rows} update={update} />;
}

export function CheckboxList({ field, attributes }: ControlProps): VNode {
  // The words are in the order of ticking, since a list's order may matter.
  const [chosen, update] = useControl(
    field.name,
    (given) => given ?? findFallbackWords(field) ?? [],
    (current, given) => ({ words: unlessDefault(field, given, current) }),
  );
  const [words] = useState([...new Set([...listChoices((field.type as ListType).item), ...chosen])]);
  const toggle = (word: string): void =>
    update((all) => (all.includes(word) ? all.filter((other) => other !== word) : [...all, word]));
  return (
    <div class="chips">
      {words.map((word) => (
        <label class="chip">
          <input {...attributes} type="checkbox" checked={chosen.includes(word)} onChange={() => toggle(word)} />
          {word || '""'}
        </label>
      ))}
    </div>
  );
}

export function TupleBoxes(props: ControlProps): VNode {
  const { field, attributes } = props;
  const tuple = field.type as TupleType;
  const { items, rest } = tuple;
  const fallback = findFallbackWords(field);
  const [{ boxes, rows }, update] = useControl<{ boxes: Cells; rows: readonly Row[] | undefined }>(
    field.name,
    (given = []) => {
      const words = splitTupleWords(tuple, given);
      // Surplus words get rows too, so that they are refused rather than lost.
      const surplus = words.slice(items.length);
      return {
        boxes: items.map((_, index) => words[index]),
        rows: rest || surplus.length > 0 ? toRows(surplus) : undefined,
      };
    },
    (current) => joinTuple(tuple, current.boxes, listWords(current.rows ?? []), fallback),
  );
  return (
    <div class="rows">
      <div class="row wraps tuple">
        {items.map((type, index) => (
          <WordControl
            field={field}
            type={type}
            attributes={{ ...attributes, "aria-label": `${field.name} ${index + 1}` }}
            word={boxes[index]}
            fallback={fallback?.[index]}
            placeholder={fallback?.[index] ?? labelType(type)}
            onChange={(word) => update((state) => ({ ...state, boxes: state.boxes.with(index, word) }))}
          />
        ))}
      </div>
      {rows && (
        <Rows
          {...props}
          name={`more ${field.name}`}
          boxes={[{ type: rest ?? { kind: "unknown" } }]}
          rows={rows}
          update={(change) => update((state) => ({ ...state, rows: change(state.rows ?? []) }))}
        />
      )}
    </div>
  );
}
