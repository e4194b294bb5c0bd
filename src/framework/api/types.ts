// The marker property is optional, so a plain number or string is assignable to these types. It never exists at run time.

/** A whole number that JavaScript holds exactly. */
export type Integer = number & { readonly __mytool?: "integer" };

/** A count of bytes, typed as `512`, `256MB` (powers of 1000) or `1MiB` (powers of 1024). */
export type ByteSize = number & { readonly __mytool?: "bytes" };

/** How many times a flag is given: `-vvv` is 3. It is 0 when the flag is absent. */
export type Count = number & { readonly __mytool?: "count" };

/** A length of time, typed with its units, as `250ms`, `90s` or `1h30m`. The value is in milliseconds. */
export type Duration = number & { readonly __mytool?: "duration" };

/** The path of a file, as typed. It need not exist, unless the `exists` option says so. Prompts and the shell complete it. */
export type FilePath = string & { readonly __mytool?: "file" };

/** The path of a folder, as typed. It need not exist, unless the `exists` option says so. Prompts and the shell complete it. */
export type FolderPath = string & { readonly __mytool?: "folder" };

/** Text that mytool never echoes, logs or stores. */
export type Secret = string & { readonly __mytool?: "secret" };
