// Questions about how a command's arguments are made from its inputs.
import type { ArgumentSpec, CommandSpec, ExportSpec, SharedClassSpec, UnionArgument, UnionMember } from "./types.js";

/** An argument and all that it is made of, every member of a union included. It does not enter a shared class. */
export function flattenArgument(argument: ArgumentSpec): ArgumentSpec[] {
  const parts =
    argument.kind === "object"
      ? argument.fields
      : argument.kind === "union"
        ? argument.members
        : argument.kind === "schema"
          ? [argument]
          : [];
  return [argument, ...parts.flatMap(({ value }) => flattenArgument(value))];
}

/** The names of the inputs that go into an argument. */
export function listInputNames(argument: ArgumentSpec): string[] {
  const names = flattenArgument(argument).flatMap((part) =>
    part.kind === "input" ? part.name : part.kind === "union" ? part.whole : [],
  );
  return [...new Set(names)];
}

/**
 * The top-level arguments that a run makes: those of the shared classes that it needs, of the method's own class, of
 * the function and of `present`. A global class that the command does not ask for is left out.
 */
export function listNeededArguments({ call }: CommandSpec): ArgumentSpec[] {
  const own = [...(call.owner?.arguments ?? []), ...call.arguments, ...(call.present ? [call.present] : [])];
  const seen = new Set<string>();
  const listShared = (shapes: readonly ArgumentSpec[]): ArgumentSpec[] =>
    shapes.flatMap(flattenArgument).flatMap((part) => {
      if (part.kind !== "shared" || seen.has(part.id)) return [];
      seen.add(part.id);
      const inner = call.shared?.find(({ id }) => id === part.id)?.arguments ?? [];
      return [...listShared(inner), ...inner];
    });
  return call.shared === undefined ? own : [...listShared(own), ...own];
}

/** Every part of every argument that the spec holds, whether or not a run needs it. */
export function listAllArguments({ call }: CommandSpec): ArgumentSpec[] {
  const classes = [...(call.shared ?? []), ...(call.owner ? [call.owner] : [])];
  return [
    ...classes.flatMap((each) => each.arguments),
    ...call.arguments,
    ...(call.present ? [call.present] : []),
  ].flatMap(flattenArgument);
}

export function listUnions(spec: CommandSpec): UnionArgument[] {
  return listAllArguments(spec).filter((argument) => argument.kind === "union");
}

/** The members of a union that have the named input. */
export function listMembersWith(union: UnionArgument, name: string): UnionMember[] {
  return union.members.filter(({ value }) => listInputNames(value).includes(name));
}

/** All that a command may load from the author's modules: its function or class, its shared classes and its schemas. */
export function listUsedExports(spec: CommandSpec): ExportSpec[] {
  const schemas = listAllArguments(spec).flatMap((argument) => (argument.kind === "schema" ? argument.schema : []));
  return [spec.call, ...(spec.call.shared ?? []), ...schemas];
}

/** The inputs without which an argument cannot be made. Those inside an optional object or a union are not among them. */
export function listRequiredInputs(argument: ArgumentSpec): string[] {
  if (argument.kind === "input") return argument.required && !argument.fallback ? [argument.name] : [];
  if (argument.kind === "schema") return argument.required ? listRequiredInputs(argument.value) : [];
  return argument.kind === "object" && argument.required
    ? argument.fields.flatMap(({ value }) => listRequiredInputs(value))
    : [];
}

/** The command's own class, where that is a shared one too. A run still makes only one instance of it. */
export function findSharedOwner({ call }: CommandSpec): SharedClassSpec | undefined {
  return call.method?.isStatic === false
    ? call.shared?.find(({ source, exportName }) => source === call.source && exportName === call.exportName)
    : undefined;
}
