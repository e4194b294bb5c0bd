// The interface of kubectl. It prints what it was given, and reaches no cluster.
import { around, command, shared, topic, type Context, type Duration, type FilePath, type Integer } from "mytool";

/** How to reach the cluster. */
@shared({ global: true, parameters: { namespace: { short: "n" }, kubeconfig: { env: "KUBECONFIG" } } })
export class Cluster {
  readonly #context: Context;

  /**
   * @param namespace - Where to look.
   * @param kubeconfig - The file that lists the clusters.
   * @param requestTimeout - How long to wait for an answer.
   */
  constructor(
    context: Context,
    readonly namespace = "default",
    readonly kubeconfig?: FilePath,
    readonly requestTimeout: Duration = 0,
  ) {
    this.#context = context;
  }

  @around()
  async signIn(next: () => Promise<unknown>): Promise<unknown> {
    this.#context.log(`Connected to the namespace ${this.namespace}.`);
    return next();
  }

  [Symbol.dispose](): void {
    this.#context.log("Disconnected.");
  }
}

interface Selection {
  /** Selects by labels, as in app=web. @short l */
  selector?: string;
  /** Looks in every namespace. @short A */
  allNamespaces?: boolean;
}

interface LogOptions {
  /** The container in the pod. @short c */
  container?: string;
  /** Goes on as lines are written. @short f */
  follow?: boolean;
  /** Shows only lines newer than this. @short false @conflicts sinceTime */
  since?: Duration;
  /** Shows only lines after this time. @short false */
  sinceTime?: Date;
  /** How many of the last lines to show, or -1 for all. @short false @minimum -1 */
  tail?: Integer;
}

type Manifests =
  | { /** A file of objects. @short f */ filename: FilePath[]; /** Reads folders too. @short R */ recursive?: boolean }
  | { /** A folder to build with kustomize. @short k */ kustomize: string };

export class Kubectl {
  constructor(private readonly cluster: Cluster) {}

  /**
   * Lists resources.
   * @param kind - Their kind, such as pods.
   * @param output - The format.
   * @param names - Only these.
   */
  @command({ readOnly: true, parameters: { kind: { complete: () => ["deployments", "pods", "services"] } } })
  get(
    kind: string,
    selection: Selection,
    output?: "json" | "yaml" | "wide" | "name" | `jsonpath=${string}`,
    ...names: string[]
  ): object {
    return { ...this.cluster, kind, names, output, ...selection };
  }

  /**
   * Creates or changes the objects that files describe.
   * @param manifests - Where the objects are.
   * @param dryRun - Where to try the change without keeping it.
   */
  @command({ writes: true })
  apply(manifests: Manifests, dryRun: "none" | "client" | "server" = "none"): object {
    return { ...this.cluster, manifests, dryRun };
  }

  /**
   * Deletes resources.
   * @param kind - Their kind.
   * @param names - Which ones.
   */
  @command({
    destructive: true,
    validate: (_kind: string, { selector }: Selection, ...names: string[]) =>
      (selector === undefined) !== (names.length === 0) || "Give names or --selector, and not both.",
  })
  delete(kind: string, selection: Selection, ...names: string[]): object {
    return { ...this.cluster, kind, names, ...selection };
  }

  /**
   * Prints a container's log.
   * @param pod - The pod.
   */
  @command({ readOnly: true })
  logs(pod: string, options: LogOptions): object {
    return { ...this.cluster, pod, ...options };
  }

  /**
   * Runs a command in a container.
   * @param pod - The pod.
   * @param stdin - Passes standard input on.
   * @param tty - Gives the command a terminal.
   * @param container - The container in the pod.
   * @param words - The command, after --.
   */
  @command({ writes: true, parameters: { stdin: { short: "i" } } })
  exec(pod: string, stdin = false, tty = false, container?: string, ...words: string[]): object {
    return { ...this.cluster, pod, stdin, tty, container, words };
  }
}

/** Reads and changes the list of clusters. */
@topic("config")
export class Config {
  /** @param raw - Shows certificates as they are. */
  constructor(private readonly raw = false) {}

  /** Shows the settings. */
  @command({ readOnly: true })
  view(): object {
    return { raw: this.raw };
  }

  /**
   * Switches to another cluster.
   * @param name - The saved connection.
   */
  @command({ aliases: ["use"], writes: true })
  useContext(name: string): object {
    return { name };
  }
}
