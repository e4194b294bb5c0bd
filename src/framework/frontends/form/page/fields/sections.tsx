// All the fields of a command, in their sections.
import type { ComponentChildren, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import type { FieldProblem, FormItem, FormSection, UnionItem } from "../../protocol.js";
import { InlineDoc, useLatch } from "../common.js";
import { describeFallback, useForm, useWordControl } from "./context.js";
import { Field, FieldFrame } from "./field.js";
import { PathBox } from "./path-box.js";
import { findProblem, STDIN } from "./values.js";

interface ProblemProps {
  readonly problems: readonly FieldProblem[];
}

export function Sections({ problems }: ProblemProps): VNode {
  const { values } = useForm();
  const shown = values.listShown();
  const unplaced = problems.filter((one) => one.input !== STDIN && !shown.some((item) => findProblem(item, [one])));
  const messages = new Set(unplaced.map(({ message }) => message));
  return (
    <div class="fields">
      {messages.size > 0 && (
        <p class="error" role="alert">
          {[...messages].join("\n")}
        </p>
      )}
      {values.command.sections.map((section) => (
        <Section key={section.title} section={section} problems={problems} />
      ))}
      {shown.length === 0 && <p class="muted">This command takes no values.</p>}
      <StandardInput error={problems.find(({ input }) => input === STDIN)?.message} />
    </div>
  );
}

function Section({
  section: { title, isFolded, items },
  problems,
}: ProblemProps & { readonly section: FormSection }): VNode | null {
  const { values } = useForm();
  const shown = values.listShown(items);
  if (shown.length === 0) return null;
  const content = <Items items={items} problems={problems} />;
  if (!isFolded)
    return (
      <section>
        <h2>{title}</h2>
        {content}
      </section>
    );
  const setCount = values.read(items).length;
  const names = shown.map((item) => (item.kind === "union" ? (item.selector ?? item.name) : item.name));
  return (
    <Fold
      title={title}
      note={names.join(", ")}
      badge={setCount > 0 ? `${setCount} set` : undefined}
      isNeeded={setCount > 0 || shown.some((item) => findProblem(item, problems))}
    >
      {content}
    </Fold>
  );
}

interface FoldProps {
  readonly title: string;
  /** Says what is inside, while it is closed. */
  readonly note: string;
  readonly badge: string | undefined;
  /** Opens it. It never closes by itself, which could hide a field that is being typed in. */
  readonly isNeeded: boolean;
  readonly children: ComponentChildren;
}

function Fold({ title, note, badge, isNeeded, children }: FoldProps): VNode {
  return (
    <details open={useLatch(isNeeded)}>
      <summary>
        <strong>{title}</strong>
        {badge && <span class="badge">{badge}</span>}
        <span class="type">{note}</span>
      </summary>
      <div class="items">{children}</div>
    </details>
  );
}

/** The fields of a nested object, such as `db.host` and `db.port`, share a frame. */
function Items({ items, problems }: ProblemProps & { readonly items: readonly FormItem[] }): VNode {
  const { values } = useForm();
  const objects = new Map<string, FormItem[]>();
  for (const item of items.filter((one) => values.isShown(one))) {
    const key = item.name.slice(0, item.name.lastIndexOf(".") + 1) || item.name;
    objects.set(key, [...(objects.get(key) ?? []), item]);
  }
  const renderItem = (item: FormItem): VNode =>
    item.kind === "union" ? (
      <Union key={item.name} union={item} problems={problems} />
    ) : (
      <Field key={item.name} item={item} error={findProblem(item, problems)?.message} />
    );
  const parts = [...objects].map(([key, members]) =>
    key.endsWith(".") ? (
      <fieldset key={key}>
        <legend>{key.slice(0, -1)}</legend>
        {members.map(renderItem)}
      </fieldset>
    ) : (
      members.map(renderItem)
    ),
  );
  return <>{parts.flat()}</>;
}

function Union({ union, problems }: ProblemProps & { readonly union: UnionItem }): VNode {
  const { values, onChange } = useForm();
  const [choice, setChoice] = useState(values.getChoice(union));
  const id = useId();
  const selector = values.findField(union.selector);
  const fallback = selector && describeFallback(selector);
  const items = union.options[choice ?? -1]?.items ?? [];
  const error = findProblem(union, problems)?.message;
  const choose = (index: number): void => {
    values.choose(union, index < 0 ? undefined : index);
    setChoice(values.getChoice(union));
    onChange();
  };
  const name = union.selector ?? union.name;
  return (
    <div class="union">
      <FieldFrame
        id={id}
        name={name}
        layout="single"
        isRequired={union.isRequired && fallback === undefined}
        hint={<InlineDoc text={selector?.description || (values.findField(union.name)?.description ?? "")} />}
        error={error}
      >
        <select
          id={id}
          aria-describedby={`${id}-hint ${id}-error`}
          aria-invalid={error !== undefined}
          value={String(choice ?? "")}
          onInput={({ currentTarget }) => choose(currentTarget.selectedIndex - 1)}
        >
          <option value="">{fallback ? `Default (${fallback})` : union.isRequired ? "Choose…" : "Not set"}</option>
          {union.options.map(({ label }, index) => (
            <option value={String(index)}>{label || '""'}</option>
          ))}
        </select>
      </FieldFrame>
      {items.length > 0 && (
        <div key={choice} class="items member">
          <Items items={items} problems={problems} />
        </div>
      )}
    </div>
  );
}

/** Every command has it, since a signature does not say whether its function reads standard input. */
function StandardInput({ error }: { readonly error: string | undefined }): VNode {
  const { values } = useForm();
  const id = useId();
  const [path, setPath] = useWordControl(STDIN);
  const isAskedFor = values.read().some(([, words]) => words.includes("-"));
  return (
    <Fold
      title="Standard input"
      note="text or a file"
      badge={path && "set"}
      isNeeded={isAskedFor || error !== undefined}
    >
      <FieldFrame
        id={id}
        name="standard input"
        layout="single"
        hint="What the command reads from a pipe, or for the file -."
        error={error}
      >
        <PathBox
          name="standard input"
          accepts="file"
          offersUpload
          mustExist
          startsWithText
          word={path}
          onChange={setPath}
        >
          <input
            id={id}
            aria-describedby={`${id}-hint ${id}-error`}
            aria-invalid={error !== undefined}
            placeholder="the path of a file"
            autocomplete="off"
            spellcheck={false}
            value={path ?? ""}
            onInput={({ currentTarget }) => setPath(currentTarget.value || undefined)}
          />
        </PathBox>
      </FieldFrame>
    </Fold>
  );
}
