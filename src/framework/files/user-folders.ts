const DEFAULTS = { cache: ".cache", data: ".local/share", state: ".local/state" } as const;

/** A program's folder of the given kind, by the XDG convention. It may not exist yet. */
export function userFolder(
  kind: keyof typeof DEFAULTS,
  bin: string,
  env: Readonly<Record<string, string | undefined>>,
): string {
  const { join } = process.getBuiltinModule("node:path");
  const windows = process.platform === "win32" ? env.LOCALAPPDATA : undefined;
  const base =
    env[`XDG_${kind.toUpperCase()}_HOME`] ||
    windows ||
    join(env.HOME || process.getBuiltinModule("node:os").homedir(), DEFAULTS[kind]);
  return join(base, bin);
}
