import type { FieldView } from "../../protocol.js";

/** The words that a command line would give. Undefined is a value that is not given. */
export type Words = readonly string[] | undefined;

export interface Control {
  readonly element: HTMLElement;
  read(): Words;
  /** Why the value cannot be put into words, if it cannot. */
  findProblem?(): string | undefined;
}

/** A control that holds one word. */
export interface WordControl {
  readonly element: HTMLElement;
  read(): string | undefined;
}

export interface Place {
  readonly command: string;
  readonly field: FieldView;
  /** The id of the label's target, for a field with one control. */
  readonly id?: string;
  /** The name of a control that is one of several. */
  readonly label?: string;
  /** What applies when the control is left alone. */
  readonly fallback?: string | undefined;
  /** Shown in a blank box that has no fallback. */
  readonly example?: string;
}

/** Tells the form of a change that no input event reports. */
export function announceChange(element: HTMLElement): void {
  element.dispatchEvent(new Event("input", { bubbles: true }));
}

/** What applies when the field is left alone. The environment comes before the default. */
export function describeFallback({ isInEnvironment, env, defaultLabel }: FieldView): string | undefined {
  return isInEnvironment ? `from $${env}` : defaultLabel;
}

/** The words that apply when the field is left alone, where the page knows them. */
export function findFallbackWords(field: FieldView): Words {
  return field.isInEnvironment ? undefined : field.default;
}
