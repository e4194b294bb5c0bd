// One value: its label, hint, control and error.
import type { ComponentChildren, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { chooseAskedType } from "../../../completion/value-words.js";
import type { FieldItem, FieldView } from "../../protocol.js";
import { Button, InlineDoc } from "../common.js";
import { CheckboxList, EntryList, ItemList, TupleBoxes } from "./collections.js";
import { describeFallback, useControl, useForm, useWordControl, type ControlProps } from "./context.js";
import { isSetOutside, type Words } from "./values.js";
import { WordControl } from "./word.js";

/** A switch stands beside its label. A group has several controls, each with a name of its own. */
type Layout = "switch" | "single" | "group";

export function Field({ item, error }: { readonly item: FieldItem; readonly error: string | undefined }): VNode | null {
  const { values } = useForm();
  const id = useId();
  const declared = values.findField(item.name);
  const [given] = useState(values.get(item.name));
  if (declared === undefined) return null;
  const field: FieldView = { ...declared, ...item.narrowed, required: item.isRequired };
  const [layout, Control] = chooseControl(field, given);
  const isRequired = field.required && !isSetOutside(field) && layout !== "switch";
  const attributes = {
    "aria-invalid": error !== undefined,
    ...(layout !== "group" && { id, "aria-describedby": `${id}-hint ${id}-error` }),
    ...(layout === "single" && isRequired && { "aria-required": true }),
  };
  return (
    <FieldFrame
      {...{ id, layout, isRequired, error }}
      name={field.name}
      isDeprecated={field.deprecated !== undefined}
      typeLabel={labelKind(field)}
      hint={<InlineDoc text={describe(field, layout)} />}
    >
      <Control field={field} attributes={attributes} />
    </FieldFrame>
  );
}

interface FieldFrameProps {
  /** The id of the control. The hint's is this with `-hint`, and the error's with `-error`. */
  readonly id: string;
  readonly name: string;
  readonly layout: Layout;
  readonly isRequired?: boolean;
  readonly isDeprecated?: boolean;
  readonly typeLabel?: string;
  readonly hint: ComponentChildren;
  readonly error: string | undefined;
  readonly children: ComponentChildren;
}

export function FieldFrame({ id, name, layout, error, children, ...props }: FieldFrameProps): VNode {
  const group = {
    role: "group",
    "aria-labelledby": `${id}-label`,
    "aria-describedby": `${id}-hint ${id}-error`,
  } as const;
  return (
    <div class={`field ${layout}`} data-name={name} {...(layout === "group" && group)}>
      <div class="head">
        <label id={`${id}-label`} {...(layout !== "group" && { for: id })}>
          {name}
        </label>
        {props.isRequired && <span class="badge">required</span>}
        {props.isDeprecated && <span class="badge warning">deprecated</span>}
        {layout === "switch" ? children : <span class="type">{props.typeLabel}</span>}
      </div>
      <p id={`${id}-hint`} class="hint">
        {props.hint}
      </p>
      {layout !== "switch" && children}
      <p id={`${id}-error`} class="error" hidden={error === undefined}>
        {error}
      </p>
    </div>
  );
}

function chooseControl(field: FieldView, given: Words): readonly [Layout, (props: ControlProps) => VNode | null] {
  const type = chooseAskedType(field.type);
  if (type.kind === "map") return ["group", EntryList];
  if (type.kind === "tuple") return ["group", TupleBoxes];
  if (type.kind === "list") return ["group", type.item.kind === "choice" ? CheckboxList : ItemList];
  // Where the page does not know what applies, a switch would claim a state that may be wrong. A menu claims none.
  const isStateKnown = !isSetOutside(field) && field.defaultText === undefined;
  const isSwitch = type.kind === "boolean" && isStateKnown && /^(true|false)$/.test(given?.at(-1) ?? "true");
  return isSwitch ? ["switch", Switch] : ["single", SingleWord];
}

function SingleWord({ field, attributes }: ControlProps): VNode {
  const [word, setWord] = useWordControl(field.name);
  return (
    <WordControl
      {...{ field, attributes, word }}
      type={field.type}
      placeholder={describeFallback(field) ?? field.placeholder}
      fallback={describeFallback(field)}
      onChange={setWord}
    />
  );
}

/** Where there is no default, off means "not given", and a small button beside the switch gives false itself. */
function Switch({ field, attributes }: ControlProps): VNode {
  const fallback = field.default?.[0];
  const canBeUnset = fallback === undefined && !field.required;
  const [word, update] = useControl(
    field.name,
    (given) => given?.at(-1) ?? fallback ?? (canBeUnset ? undefined : "false"),
    (current) => ({ words: current === undefined || current === fallback ? undefined : [current] }),
  );
  const hint = "Give false, rather than nothing";
  return (
    <div class="row">
      <input
        {...attributes}
        type="checkbox"
        role="switch"
        checked={word === "true"}
        onChange={({ currentTarget: { checked } }) =>
          update(() => (canBeUnset && !checked ? undefined : String(checked)))
        }
      />
      {canBeUnset && word !== "true" && (
        <Button
          class="explicit"
          title={hint}
          aria-label={hint}
          aria-pressed={word === "false"}
          onClick={() => update((current) => (current === undefined ? "false" : undefined))}
        >
          false
        </Button>
      )}
    </div>
  );
}

/** The type and its limits. A menu or a row of checkboxes shows its type by itself. */
function labelKind({ question, typeLabel, limits }: FieldView): string {
  if (question === "select" || question === "checkboxes" || question === "confirm") return "";
  const label = typeLabel === "string" ? "text" : typeLabel;
  return [`${question === "list" ? "list of " : ""}${label}`, ...limits].join(", ");
}

function describe(field: FieldView, layout: Layout): string {
  const { description, deprecated, env, isInEnvironment, configOrigin, defaultText, pattern } = field;
  const listNames = (names: readonly string[], joint: string): string => names.map((name) => `\`${name}\``).join(joint);
  return [
    description,
    deprecated,
    layout === "group" && defaultText !== undefined && `Default: ${defaultText}.`,
    pattern !== undefined && `It must match \`${pattern}\`.`,
    field.conflicts?.length && `Not with ${listNames(field.conflicts, " or ")}.`,
    field.requires?.length && `Needs ${listNames(field.requires, " and ")}.`,
    configOrigin !== undefined
      ? `If left alone, it is ${configOrigin}.`
      : env !== undefined && `If left alone, it is read from \`$${env}\`${isInEnvironment ? ", which is set" : ""}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
