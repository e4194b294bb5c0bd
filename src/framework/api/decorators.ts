import type {} from "reflect-metadata/lite";
import loadReflect from "./load-reflect.cjs";
import { OPTIONS_KEY } from "./options.js";
import type { CommandOptions } from "./options.js";

/**
 * Makes a method a command.
 *
 * @remarks
 * A function is made a command by the `@command` doc tag. To give it options that are functions, such as a
 * validator, add `command({ ... })(theFunction)` to its file.
 */
export function command(
  options: CommandOptions = {},
): (target: object, context?: ClassMethodDecoratorContext | string, descriptor?: PropertyDescriptor) => void {
  // A standard decorator is given the method; an experimental one, its descriptor.
  return (target, _context, descriptor) => {
    const values = Object.values(options.parameters ?? {});
    if (!options.present && !values.some(({ parse, validate, complete }) => parse ?? validate ?? complete)) return;
    loadReflect();
    Reflect.defineMetadata(OPTIONS_KEY, options, (descriptor?.value ?? target) as object);
  };
}

/**
 * Groups the commands of a class under a word: `mytool <topic> <command>`. The class's doc comment describes the topic.
 *
 * @param _name - The topic's name. Only the build reads it.
 */
export function topic(_name: string): (target: object, context?: ClassDecoratorContext) => void {
  return () => undefined;
}
