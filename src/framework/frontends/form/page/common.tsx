// The small components and hooks that all parts of the page use. Preact makes every string a text node, never markup.
import type { ButtonHTMLAttributes, ComponentChildren, TargetedKeyboardEvent, VNode } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { splitSpans, type Span } from "../../../reports/reference/doc-blocks.js";
import { messageOf } from "./requests.js";

export function Button(props: ButtonHTMLAttributes<HTMLButtonElement>): VNode {
  return <button type="button" class="button" {...props} />;
}

/** Doc text, in which backticks mark code. */
export function InlineDoc({ text }: { readonly text: string }): VNode {
  return <Spans spans={splitSpans(text)} />;
}

export function Spans({ spans }: { readonly spans: readonly Span[] }): VNode {
  return <>{spans.map(({ kind, text }) => (kind === "code" ? <code>{text}</code> : text))}</>;
}

export function formatCount(count: number, noun?: string): string {
  return count.toLocaleString("en-US") + (noun === undefined ? "" : ` ${noun}${count === 1 ? "" : "s"}`);
}

interface TabsProps<Name extends string> {
  readonly class: string;
  readonly label: string;
  readonly tabs: readonly { readonly name: Name; readonly title: string; readonly panel: ComponentChildren }[];
  readonly selected: Name | undefined;
  /** Stands beside the tabs. */
  readonly children?: ComponentChildren;
  onSelect(name: NoInfer<Name>): void;
}

/** Panels of which one shows at a time. The others keep their state. A single panel has no tab. */
export function Tabs<Name extends string>({ tabs, selected, onSelect, ...props }: TabsProps<Name>): VNode {
  const id = useId();
  const hasTabs = tabs.length > 1;
  const move = ({ key, currentTarget }: TargetedKeyboardEvent<HTMLElement>): void => {
    const step = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
    const index = (tabs.findIndex(({ name }) => name === selected) + step + tabs.length) % tabs.length;
    const next = tabs[index];
    if (step === 0 || next === undefined) return;
    onSelect(next.name);
    currentTarget.querySelectorAll("button")[index]?.focus();
  };
  return (
    <div class={props.class}>
      <div class="tab-bar">
        {hasTabs && (
          <div role="tablist" aria-label={props.label} onKeyDown={move}>
            {tabs.map(({ name, title }) => (
              <button
                key={name}
                type="button"
                class="tab"
                role="tab"
                id={`${id}-${name}-tab`}
                aria-controls={`${id}-${name}`}
                aria-selected={name === selected}
                tabIndex={name === selected ? 0 : -1}
                onClick={() => onSelect(name)}
              >
                {title}
              </button>
            ))}
          </div>
        )}
        {props.children}
      </div>
      {tabs.map(({ name, panel }) => (
        <div
          key={name}
          class="panel"
          id={`${id}-${name}`}
          hidden={name !== selected}
          {...(hasTabs && { role: "tabpanel", "aria-labelledby": `${id}-${name}-tab`, tabIndex: 0 })}
        >
          {panel}
        </div>
      ))}
    </div>
  );
}

interface Loaded<Answer> {
  /** The latest answer, which stays while the next is loading. */
  readonly answer: Answer | undefined;
  readonly error: string | undefined;
  readonly isLoading: boolean;
}

/** Loads again whenever the question changes, and drops the answer to an earlier one. Undefined asks nothing. */
export function useAnswer<Question, Answer>(
  question: Question | undefined,
  load: (question: Question) => Promise<Answer>,
): Loaded<Answer> {
  const key = JSON.stringify(question);
  const [state, setState] = useState<{ key?: string; answer?: Answer; error?: string }>({});
  useEffect(() => {
    if (question === undefined) return undefined;
    let isWanted = true;
    load(question).then(
      (answer) => isWanted && setState({ key, answer }),
      (error: unknown) => isWanted && setState(({ answer }) => ({ key, answer, error: messageOf(error) })),
    );
    return () => void (isWanted = false);
  }, [key]);
  const isCurrent = state.key === key;
  return {
    answer: state.answer,
    error: isCurrent ? state.error : undefined,
    isLoading: key !== undefined && !isCurrent,
  };
}

/** The value, once it has stayed the same for a while. */
export function useSettled<Value>(value: Value, delayMs: number): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), delayMs);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

/** Whether the condition holds, or has ever held. */
export function useLatch(condition: boolean): boolean {
  return (useRef(false).current ||= condition);
}
