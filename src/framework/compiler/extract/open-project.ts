import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Project, ts } from "ts-morph";

export interface ProjectSource {
  readonly root: string;
  /** The files that may hold commands, by absolute path. */
  readonly files: readonly string[];
  readonly tsconfig: string | undefined;
  /** The folder of the running mytool, which `import ... from "mytool"` means. */
  readonly home: string;
  /** What package.json holds under `mytool`, not yet checked. */
  readonly settings?: unknown;
  /** That package.json, where it is not in `root`. */
  readonly settingsFile?: string;
  /** If the files hold no command, their exported functions are offered. */
  readonly unannotated?: boolean;
}

/** Loads the files, and whatever they import, into the type checker. */
export function openProject({ root, files, home }: ProjectSource, own: ts.CompilerOptions): ts.Program {
  const project = new Project({ skipFileDependencyResolution: true });
  const types = join(home, "dist/types");
  project.compilerOptions.set({
    ...own,
    // What a type means must not depend on how the author's own checks are set.
    strictNullChecks: true,
    noResolve: false,
    noLib: false,
    // The bundler resolves imports this way too, with or without their extensions.
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    allowImportingTsExtensions: true,
    allowJs: true,
    target: ts.ScriptTarget.ES2023,
    lib: ["lib.es2023.d.ts", ...(own.lib ?? []).filter(Boolean)],
    types: own.types?.filter((name) => name !== "node") ?? [],
    paths: { mytool: [`${types}/index.d.ts`], "mytool/*": [`${types}/lib/*/index.d.ts`], ...own.paths },
  });
  for (const file of [...files, findNodeTypes(root, home)]) project.addSourceFileAtPath(file);
  return project.getProgram().compilerObject;
}

/** The project's own copy of Node's types, or else mytool's. */
function findNodeTypes(root: string, home: string): string {
  const manifest = createRequire(import.meta.url).resolve("@types/node/package.json", { paths: [root, home] });
  return join(dirname(manifest), "index.d.ts");
}
