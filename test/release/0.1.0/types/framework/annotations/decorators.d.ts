import type { CommandOptions } from "./options.js";
/**
 * Makes a method a command.
 *
 * @remarks
 * A function is made a command by the `@command` doc tag. To give it options that are functions, such as a
 * validator, add `command({ ... })(theFunction)` to its file.
 */
export declare function command(options?: CommandOptions): (target: object, context?: ClassMethodDecoratorContext | string, descriptor?: PropertyDescriptor) => void;
/**
 * Groups the commands of a class under a word: `mytool <topic> <command>`. The class's doc comment describes the topic.
 *
 * @param _name - The topic's name. Only the build reads it.
 */
export declare function topic(_name: string): (target: object, context?: ClassDecoratorContext) => void;
