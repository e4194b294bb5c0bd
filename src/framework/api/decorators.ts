import type {} from "reflect-metadata/lite";
import loadReflect from "./load-reflect.cjs";
import { OPTIONS_KEY, type CommandOptions, type SharedOptions } from "./options.js";

/**
 * The marker by which the build knows mytool's decorators, however they are imported. It never exists at run time.
 *
 * @inline
 */
type Marked<Name> = { readonly __mytool?: Name };

/**
 * Makes a method a command.
 *
 * @remarks
 * A function is made a command by the `@command` doc tag. To give it options that are functions, such as a
 * validator, add `command({ ... })(theFunction)` to its file.
 */
export function command(
  options: CommandOptions = {},
): ((target: object, context?: ClassMethodDecoratorContext | string, descriptor?: PropertyDescriptor) => void) &
  Marked<"command"> {
  // A standard decorator is given the method; an experimental one, its descriptor.
  return (target, _context, descriptor) => keepFunctions(options, (descriptor?.value ?? target) as object);
}

/**
 * Groups the commands of a class under a word: `mytool <topic> <command>`. The class's doc comment describes the topic.
 *
 * @param _name - The topic's name. Only the build reads it.
 */
export function topic(_name: string): ((target: object, context?: ClassDecoratorContext) => void) & Marked<"topic"> {
  return () => undefined;
}

/**
 * Marks a class that commands ask for by its type, in a signature or in a constructor.
 *
 * @remarks
 * The parameters of its constructor become flags of those commands. A run makes one instance, and only if the command
 * needs it. Its `Symbol.dispose` or `Symbol.asyncDispose` method runs after the result is printed, also after an error
 * or Ctrl-C.
 */
export function shared(
  options: SharedOptions = {},
): ((target: object, context?: ClassDecoratorContext) => void) & Marked<"shared"> {
  return (target) => keepFunctions(options, target);
}

/**
 * Marks a method of a shared class, or of a command's own class, that wraps the call of the command.
 *
 * @remarks
 * The method is given `next`, which calls the command and gives its result, and it returns the result to print. For a
 * command that yields its rows, `next` settles once they are all printed.
 */
export function around(): ((
  target: object,
  context?: ClassMethodDecoratorContext | string,
  descriptor?: PropertyDescriptor,
) => void) &
  Marked<"around"> {
  return () => undefined;
}

/** The build reads every constant option from source. Only options that hold a function must be kept for the run. */
function keepFunctions(options: CommandOptions, target: object): void {
  const values = Object.values(options.parameters ?? {});
  if (
    !options.present &&
    !options.validate &&
    !values.some(({ parse, validate, complete }) => parse ?? validate ?? complete)
  )
    return;
  loadReflect();
  Reflect.defineMetadata(OPTIONS_KEY, options, target);
}
