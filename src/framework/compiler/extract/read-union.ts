// Joins the flags of the members of a union of objects, and finds the property that selects the member.
import { flattenArgument } from "../../spec/arguments.js";
import { chooseQuestion, membersOf } from "../../spec/inspect.js";
import type { ArgumentSpec, Choice, Constraints, InputSpec, UnionArgument } from "../../spec/types.js";
import { CONSTRAINTS } from "../../spec/values/constraints.js";
import { isDataObject, isNull, splitUnion } from "./classify-type.js";
import type { Declaration } from "./declarations.js";
import type { DeclaredInput } from "./make-input.js";
import { mapInputs } from "./map-inputs.js";
import { rankMembers } from "./member-order.js";
import { joinTypes } from "./read-type.js";
import type { Scope } from "./scope.js";
import { UnsupportedType } from "./type-faults.js";
import type { ts } from "./typescript.js";

export interface ReadMember {
  readonly value: ArgumentSpec;
  readonly inputs: readonly DeclaredInput[];
}

const LIMITS = Object.keys(CONSTRAINTS) as (keyof Constraints)[];

/**
 * The members of a union of objects, in the order of the source. Any other type has none.
 *
 * @param whole - Its input. Flags would get round a check on that, so a union that has one stays JSON alone.
 */
export function listMemberTypes(checker: ts.TypeChecker, declaration: Declaration, whole?: DeclaredInput): ts.Type[] {
  const parts = splitUnion(checker, declaration.type).filter((part) => !isNull(part));
  if (parts.length < 2 || declaration.isRest || !parts.every((part) => isDataObject(checker, part))) return [];
  if (whole) {
    const { type, hooks, exists } = whole.input;
    const isChecked = exists || hooks?.includes("validate") || LIMITS.some((name) => whole.input[name] !== undefined);
    if (isChecked || !membersOf(type).every(({ kind }) => kind === "object" || kind === "null")) return [];
  }
  const rank = rankMembers(checker, declaration.written);
  return parts.toSorted((a, b) => rank(a) - rank(b));
}

/** Properties of one name become one flag, whichever members have them. */
export function joinMembers(
  scope: Scope,
  whole: DeclaredInput,
  members: readonly ReadMember[],
): { argument: UnionArgument; inputs: DeclaredInput[] } {
  const all = members.flatMap(({ inputs }) => inputs);
  const isInjected = ({ kind }: ArgumentSpec): boolean => kind === "context" || kind === "host" || kind === "shared";
  if (all.length === 0 || members.flatMap(({ value }) => flattenArgument(value)).some(isInjected))
    throw new UnsupportedType("has members that are not plain data");
  const selectorKey = findSelector(members);
  const joined = new Map<string, DeclaredInput>();
  for (const declared of all.toSorted(
    (a, b) => Number(b.input.key === selectorKey) - Number(a.input.key === selectorKey),
  )) {
    const { key } = declared.input;
    if (joined.has(key)) continue;
    const input = joinInputs(
      scope,
      declared,
      all.filter((other) => other.input.key === key),
    );
    const { description, group, hidden } = whole.input;
    const inherited = {
      description: key === selectorKey ? description || input.description : input.description,
      group: input.group ?? group,
      hidden: input.hidden ?? hidden,
    };
    joined.set(key, { ...declared, input: { ...input, ...inherited } });
  }

  const { isOptional, type } = whole.declaration;
  const orNull = !isOptional && splitUnion(scope.checker, type).some(isNull);
  const argument: UnionArgument = {
    kind: "union",
    required: !isOptional && !orNull,
    orNull: orNull || undefined,
    whole: whole.id,
    selector: selectorKey && joined.get(selectorKey)?.id,
    members: members.map(({ value, inputs }) => ({
      when: listChoices(inputs, selectorKey)?.map((choice) => choice.value),
      value: mapInputs(value, (part) => {
        const own = inputs.find(({ id }) => id === part.name)?.input;
        const flag = own && joined.get(own.key);
        const isNarrower = JSON.stringify(own?.type) !== JSON.stringify(flag?.input.type);
        return { ...part, name: flag?.id ?? part.name, type: isNarrower ? own?.type : undefined };
      }),
    })),
  };
  const hidden = { ...whole, canBeLeftOut: false, input: { ...whole.input, required: false, hidden: true } };
  return { argument, inputs: [hidden, ...joined.values()] };
}

function listChoices(inputs: readonly DeclaredInput[], key: string | undefined): readonly Choice[] | undefined {
  const type = inputs.find(({ input }) => input.key === key)?.input.type;
  return type?.kind === "choice" ? type.choices : undefined;
}

/** The literal property that tells the most members apart. A member may lack it, but cannot give it another type. */
function findSelector(members: readonly ReadMember[]): string | undefined {
  const ownKeys = members.flatMap(({ value, inputs }) => {
    const ids =
      value.kind === "object" ? value.fields.map((field) => field.value.kind === "input" && field.value.name) : [];
    return inputs.filter(({ id }) => ids.includes(id)).map(({ input }) => input.key);
  });
  const candidates = [...new Set(ownKeys)].map((key) => {
    const holders = members.filter(({ inputs }) => inputs.some(({ input }) => input.key === key));
    const choices = holders.map(({ inputs }) => listChoices(inputs, key));
    return {
      key,
      variety: choices.includes(undefined) ? 0 : new Set(choices.map((each) => JSON.stringify(each))).size,
    };
  });
  return candidates.sort((a, b) => b.variety - a.variety).find(({ variety }) => variety > 1)?.key;
}

function joinInputs({ diagnostics }: Scope, first: DeclaredInput, all: readonly DeclaredInput[]): InputSpec {
  const inputs = all.map(({ input }) => input);
  const type = joinTypes(inputs.map((input) => input.type));
  const differs = (name: keyof InputSpec): boolean =>
    new Set(inputs.map((input) => JSON.stringify(input[name]))).size > 1;
  const disputed = [...LIMITS, "exists" as const].filter(differs);
  if (disputed.length > 0 && !first.declaration.schema && !first.declaration.isFromLibrary)
    diagnostics.warn(
      first.declaration.location,
      `The members of the union give "${first.input.key}" different limits (${disputed.join(", ")}), which are not checked.`,
      "Give them the same limits, or check them with the command's validate option.",
    );
  const unset = [...disputed, ...(["default", "defaultText"] as const).filter(differs)];
  return {
    ...first.input,
    ...Object.fromEntries(unset.map((name) => [name, undefined])),
    type,
    question: chooseQuestion(type),
    description: [...new Set(inputs.map(({ description }) => description).filter(Boolean))].join(" "),
  };
}
