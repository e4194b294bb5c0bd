/** Installs a package, whichever platform it is for, unless the cache has it. Gives its folder. */
export function fetchPackage(name: string, version: string): string;
