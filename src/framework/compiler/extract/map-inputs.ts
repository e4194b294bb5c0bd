import type { ArgumentSpec } from "../../spec/types.js";

type InputArgument = ArgumentSpec & { readonly kind: "input" };

/** Replaces each reference to an input inside an argument. An object loses the fields that become `omitted`. */
export function mapInputs(argument: ArgumentSpec, replace: (input: InputArgument) => ArgumentSpec): ArgumentSpec {
  const rename = (name: string): string => {
    const replaced = replace({ kind: "input", name, required: false });
    return replaced.kind === "input" ? replaced.name : name;
  };
  switch (argument.kind) {
    case "input":
      return replace(argument);
    case "object": {
      const fields = argument.fields.map(({ key, value }) => ({ key, value: mapInputs(value, replace) }));
      return { ...argument, fields: fields.filter(({ value }) => value.kind !== "omitted") };
    }
    case "schema":
      return { ...argument, value: mapInputs(argument.value, replace) };
    case "union":
      return {
        ...argument,
        whole: rename(argument.whole),
        selector: argument.selector && rename(argument.selector),
        members: argument.members.map((member) => ({ ...member, value: mapInputs(member.value, replace) })),
      };
    default:
      return argument;
  }
}
