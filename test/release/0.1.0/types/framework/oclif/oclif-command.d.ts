import { Command, type Interfaces } from "@oclif/core";
/** An oclif command class that can be instantiated. */
export type OclifCommandClass = Omit<typeof Command, "prototype"> & (new (argv: string[], config: Interfaces.Config) => Pick<Command, keyof Command>);
/**
 * The base of a class that `mytool build` generates. It is not for use by hand.
 *
 * @param id - The command's name.
 * @param url - The generated file's `import.meta.url`, from which its package's build is found.
 */
export declare function oclifCommand(id: string, url: string): OclifCommandClass;
