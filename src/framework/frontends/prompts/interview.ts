// Decides which values to ask for, and in what order. How a question looks is up to the `Asker`.
import { findMissing } from "../../runtime/bind/bind.js";
import { assumeGiven, peekValue } from "../../runtime/bind/raw-values.js";
import { listCandidates } from "../../runtime/bind/relations.js";
import { groupInputs, labelMember } from "../../runtime/help/describe-input.js";
import type { PromptRequest } from "../../runtime/run/frontend.js";
import { flattenArgument, listInputNames, listUnions } from "../../spec/arguments.js";
import { findInput, labelInput } from "../../spec/inspect.js";
import type { CommandSpec, InputSpec, UnionArgument, UnionMember } from "../../spec/types.js";
import { isRuledOut, listRequiredParts, narrowInput, narrowSelector, withType } from "../completion/known-values.js";
import type { RecentRun } from "../history/history.js";
import type { Asker, Option, PickedOption, Words } from "./asker.js";
import { CollectedValues } from "./collected-values.js";

/** Up to this many fields of an object are asked for one after another. Of more, the user picks those to change. */
const MAX_FIELDS_ASKED = 5;

export class Interview {
  readonly values: CollectedValues;
  readonly #spec: CommandSpec;
  /** The names of the inputs that have had their turn, asked or not. */
  readonly #covered = new Set<string>();

  /** @param secrets - Gets each secret as soon as it is known. */
  constructor(
    private readonly request: PromptRequest,
    private readonly asker: Asker,
    private readonly runs: readonly RecentRun[],
    secrets: string[],
  ) {
    this.#spec = request.spec;
    this.values = new CollectedValues(request, secrets);
  }

  /** Asks only for what the command cannot run without. */
  async askMissing(): Promise<void> {
    // Only a person may be shown the given values, in order to correct them.
    if (this.asker.kind === "person") await this.values.checkGiven();
    await this.#finish();
  }

  /** Asks for the required values, any that was given wrongly, and then those that the user picks. */
  async askAll(warn: (message: string) => void): Promise<void> {
    const { inputs, positionals } = this.#spec;
    const refusals = await this.values.checkGiven();
    for (const message of refusals.values()) warn(message);
    const missing = this.#listMissing();
    const isNeeded = (input: InputSpec): boolean =>
      missing.includes(input) ||
      refusals.has(input.name) ||
      (input.required && !input.hidden && this.request.parsed.rawValues.has(input.name));
    const position = ({ name }: InputSpec): number => positionals.indexOf(name) + 1 || inputs.length + 1;
    for (const input of inputs.filter(isNeeded).sort((a, b) => position(a) - position(b)))
      if (!this.#covered.has(input.name)) await this.#askNeeded(input);

    const others = inputs.filter(({ name }) => !this.#covered.has(name));
    await this.#askPicked("Options to change, if any:", this.#listOptions(others, listUnions(this.#spec)));
    await this.#finish();
  }

  /** Asks for what is still missing. A person then corrects whatever is wrong with the values as a whole. */
  async #finish(): Promise<void> {
    const { asker, values } = this;
    for (;;) {
      // An answer can make more values needed. Each is asked once, since a script's bad answer may settle nothing.
      const asked = new Set<InputSpec>();
      const findNext = (): InputSpec | undefined => this.#listMissing().find((input) => !asked.has(input));
      for (let input = findNext(); input !== undefined; input = findNext()) {
        asked.add(input);
        await this.#askNeeded(input);
      }
      if (asker.kind === "script") return;

      const [problem] = await values.checkSchemas();
      const reason = problem?.message ?? (await this.request.checkTogether(values.all));
      if (reason === undefined) return;
      asker.tell("error", reason);
      const culprit = this.#spec.inputs.find(({ name, hidden }) => name === problem?.input && !hidden);
      const options = this.#listOptions(this.#spec.inputs, listUnions(this.#spec));
      if (culprit !== undefined && problem?.kind === "missing") await this.#ask(culprit, { isNeeded: true });
      // With nothing changed, the run goes on to fail with that reason.
      else if (!(await this.#askPicked("Values to change:", options))) return;
    }
  }

  #listMissing(): InputSpec[] {
    return findMissing(this.#spec, this.values.all).filter((input) => !input.hidden || this.#findUnionOpenedBy(input));
  }

  /** The union whose member is still to be chosen, if this input is missing. */
  #findUnionOpenedBy({ name }: InputSpec): UnionArgument | undefined {
    return listUnions(this.#spec).find(({ whole, selector }) => name === whole || name === selector);
  }

  #askNeeded(input: InputSpec): Promise<void> {
    const union = this.#findUnionOpenedBy(input);
    if (union !== undefined) return this.#askUnion(union, false);
    return this.#ask(narrowInput(this.#spec, input, this.values.all), { isNeeded: true });
  }

  /** Shows a list of options and asks for each that is picked. It gives whether any was. */
  async #askPicked(label: string, options: readonly Option[]): Promise<boolean> {
    if (options.length === 0) return false;
    const picks = await this.asker.pickOptions({
      label,
      options,
      current: this.values.current,
      last: this.runs[0]?.answers ?? new Map(),
      check: (ticked) => this.#checkPicks(ticked),
    });
    // The switches are set first, so that completers and checks see them.
    for (const { option, words } of picks) if (words && option.inputs[0]) this.values.set(option.inputs[0], words);
    for (const { option, words } of picks) if (words === undefined) await this.#askOption(option, true);
    return picks.length > 0;
  }

  async #checkPicks(picks: readonly PickedOption[]): Promise<string | undefined> {
    const label = (input: InputSpec): string => labelInput(this.#spec, input);
    const singles = picks.flatMap(({ option: { inputs, union }, words }) =>
      inputs.length === 1 && !union ? inputs.map((input) => ({ input, words })) : [],
    );
    const turnedOn = singles.filter(({ words }) => words?.[0] !== "false").map(({ input }) => input);
    for (const input of turnedOn) {
      const other = turnedOn.find(({ name }) => input.conflicts?.includes(name));
      if (other !== undefined) return `${label(input)} and ${label(other)} cannot be given together.`;
      const off = singles.find(({ input: one }) => input.requires?.includes(one.name) && !turnedOn.includes(one));
      if (off !== undefined) return `${label(input)} needs ${label(off.input)}, which is turned off.`;
    }
    for (const { input, words } of singles) {
      const reason = words && (await this.values.checkAlone(input, words));
      if (reason !== undefined) return `${input.name}: ${reason}`;
    }
    return undefined;
  }

  async #askOption({ inputs, union }: Option, isPicked: boolean): Promise<void> {
    if (union !== undefined) return this.#askUnion(union, true);
    for (const input of inputs) {
      // A field is needed if it would be missing once the rest of its object was given.
      const others = isPicked ? inputs.filter((other) => other !== input).map(({ name }) => name) : [];
      const missing = findMissing(this.#spec, new Map([...assumeGiven(others), ...this.values.all]));
      const isNeeded = missing.some(({ name }) => name === input.name);
      await this.#ask(input, { isNeeded, isPicked: isPicked && inputs.length === 1 });
    }
  }

  /**
   * Asks which member of a union to give, and then for that member's fields.
   *
   * @param isPicked - The user wants it changed, so the values that it has rule out no member and are asked again.
   */
  async #askUnion(union: UnionArgument, isPicked: boolean): Promise<void> {
    const { asker, values } = this;
    const names = listInputNames(union);
    for (const name of names) this.#covered.add(name);
    if (asker.kind === "script" && asker.hasAnswer(union.whole))
      return this.#ask(findInput(this.#spec, union.whole), { isNeeded: true });
    const member = await this.#askMember(union, isPicked);
    if (member === undefined) return;
    const own = listInputNames(member.value);
    for (const name of names) if (!own.includes(name)) values.remove(name);

    const parts = flattenArgument(member.value);
    const fields = own
      .filter((name) => name !== union.selector && (isPicked || !values.current.has(name)))
      .map((name) => {
        const part = parts.find((one) => one.kind === "input" && one.name === name);
        return withType(findInput(this.#spec, name), part?.kind === "input" ? part.type : undefined);
      });
    // A flag that two members share may have another type in this one.
    for (const field of fields) {
      const words = values.current.get(field.name);
      if (words !== undefined && (await values.checkType(field, words)) !== undefined) values.remove(field.name);
    }
    const required = listRequiredParts(member.value);
    for (const part of required) {
      const field = fields.find(({ name, hidden }) => part.kind === "input" && name === part.name && !hidden);
      if (part.kind === "union") await this.#askUnion(part, isPicked);
      else if (field !== undefined) await this.#ask(field, { isNeeded: true });
    }
    const requiredNames = required.flatMap(listInputNames);
    const options = this.#listOptions(
      fields.filter(({ name }) => !requiredNames.includes(name)),
      parts.filter((part) => part.kind === "union"),
    );
    if (options.length > MAX_FIELDS_ASKED || options.some((option) => option.union))
      await this.#askPicked("Fields to change, if any:", options);
    else for (const option of options) await this.#askOption(option, false);
  }

  /** Gives undefined where a script's answer selects no member. */
  async #askMember(union: UnionArgument, isPicked: boolean): Promise<UnionMember | undefined> {
    const { values } = this;
    const spec = this.#spec;
    const selector = union.selector === undefined ? undefined : findInput(spec, union.selector);
    const isGiven = listInputNames(union).some((name) => values.all.has(name));
    const candidates = listCandidates(spec, union, values.all);
    let members = isPicked ? union.members : candidates;
    if (selector !== undefined) {
      if (isPicked || !values.current.has(selector.name)) {
        // The values of the present member are about to be replaced, so they must not count against a new one.
        await this.#ask(narrowSelector(selector, members), { isNeeded: true, ignoresOthers: true });
      }
      const value = peekValue(selector, values.all.get(selector.name));
      members = members.filter(({ when }) => when?.some((one) => one === value));
    }
    if (members.length < 2) return members[0];
    const index = await this.asker.pickMember({
      input: findInput(spec, union.whole),
      members: members.map((member) => ({
        label: labelMember(spec, { ...union, selector: undefined, members }, member).replaceAll("--", ""),
        inputs: listInputNames(member.value).map((name) => findInput(spec, name)),
        isCurrent: isGiven && member === candidates[0],
      })),
    });
    return members[index];
  }

  async #ask(input: InputSpec, how: { isNeeded: boolean; isPicked?: boolean; ignoresOthers?: boolean }): Promise<void> {
    const { values } = this;
    this.#covered.add(input.name);
    const words = await this.asker.askValue({
      spec: this.#spec,
      input,
      isNeeded: how.isNeeded,
      isPicked: how.isPicked === true,
      current: values.current.get(input.name),
      recent: await this.#listRecent(input),
      check: (answer) => (how.ignoresOthers ? values.checkAlone(input, answer) : values.check(input, answer)),
      checkPart: (type, word) => values.checkPart(input, type, word),
      complete: (prefix) => values.complete(input, prefix),
    });
    if (words !== undefined) values.set(input, words);
  }

  /** The distinct answers of earlier runs, newest first. */
  async #listRecent(input: InputSpec): Promise<Words[]> {
    const earlier = this.runs.map(({ answers }) => answers.get(input.name)).filter((words) => words !== undefined);
    const recent: Words[] = [];
    for (const words of new Map(earlier.map((words) => [JSON.stringify(words), words])).values())
      if (await this.values.isStillValid(input, words)) recent.push(words);
    return recent;
  }

  /**
   * The entries for some inputs, in help's order.
   *
   * @param unions - Those whose flags make one entry, outermost first.
   */
  #listOptions(inputs: readonly InputSpec[], unions: readonly UnionArgument[]): Option[] {
    const spec = this.#spec;
    const entries = new Map<UnionArgument | string, { group: string; fields: InputSpec[] }>();
    for (const { title, inputs: members } of groupInputs(spec))
      for (const input of members.flatMap(({ name }) => inputs.find((one) => one.name === name) ?? [])) {
        const union = unions.find((one) => listInputNames(one).includes(input.name));
        if (union === undefined && isRuledOut(spec, input, this.values.answered)) continue;
        const key = union ?? (input.name.slice(0, input.name.lastIndexOf(".") + 1) || input.name);
        entries.set(key, {
          group: entries.get(key)?.group ?? title,
          fields: [...(entries.get(key)?.fields ?? []), input],
        });
      }
    return [...entries].flatMap(([key, { group, fields }]): Option[] => {
      const describe = (described: readonly InputSpec[]): string =>
        described
          .map(({ description }) => description)
          .join(" ")
          .trim();
      if (typeof key !== "string")
        return [
          { name: key.whole, group, description: describe([findInput(spec, key.whole)]), inputs: fields, union: key },
        ];
      if (fields.length > 1 && fields.length <= MAX_FIELDS_ASKED)
        return [{ name: key.slice(0, -1), group, description: describe(fields), inputs: fields }];
      return fields.map((input) => ({ name: input.name, group, description: input.description, inputs: [input] }));
    });
  }
}
