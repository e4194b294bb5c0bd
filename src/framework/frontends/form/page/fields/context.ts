// What the controls of a form share.
import { createContext } from "preact";
import { useContext, useLayoutEffect, useState } from "preact/hooks";
import type { FieldView } from "../../protocol.js";
import type { FieldValue, FormValues, Words } from "./values.js";

export interface FormServices {
  readonly values: FormValues;
  readonly maxUploadBytes: number;
  /** To call after each change to `values`. */
  onChange(): void;
  /** Makes a run wait for an upload, which resolves to whether it succeeded. */
  trackUpload(upload: Promise<boolean>): void;
}

export const FormContext = createContext<FormServices | undefined>(undefined);

export function useForm(): FormServices {
  const form = useContext(FormContext);
  if (form === undefined) throw new Error("A control is outside its form.");
  return form;
}

/** The attributes that tie a control to its field's label, hint and error. */
export interface ControlAttributes {
  readonly id?: string;
  readonly "aria-label"?: string;
  readonly "aria-describedby"?: string;
  readonly "aria-invalid"?: boolean;
  readonly "aria-required"?: boolean;
}

export interface ControlProps {
  readonly field: FieldView;
  readonly attributes: ControlAttributes;
}

/**
 * The state of a field's control, which may hold more than its words do, such as a blank row. The form's values follow
 * each change at once, without waiting for the next render.
 */
export function useControl<State>(
  name: string,
  fromWords: (given: Words) => State,
  toValue: (state: State, given: Words) => FieldValue,
): readonly [State, (change: (state: State) => State) => void] {
  const form = useForm();
  const [control] = useState(() => {
    const given = form.values.get(name);
    return { given, state: fromWords(given) };
  });
  const [, setRenderCount] = useState(0);
  const report = (): void => {
    form.values.set(name, toValue(control.state, control.given));
    form.onChange();
  };
  useLayoutEffect(report, []);
  const update = (change: (state: State) => State): void => {
    control.state = change(control.state);
    report();
    setRenderCount((count) => count + 1);
  };
  return [control.state, update];
}

/** The state of a control that holds one word. */
export function useWordControl(name: string): readonly [string | undefined, (word: string | undefined) => void] {
  const [word, update] = useControl(
    name,
    (given) => given?.at(-1),
    (current) => ({ words: current === undefined ? undefined : [current] }),
  );
  return [word, (next) => update(() => next)];
}

/** What applies when the field is left alone. The environment comes before the config file, and that before the default. */
export function describeFallback({ isInEnvironment, env, configOrigin, defaultLabel }: FieldView): string | undefined {
  return isInEnvironment ? `from $${env}` : configOrigin === undefined ? defaultLabel : "from the config file";
}
