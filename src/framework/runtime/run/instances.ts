// The objects of one run: its shared classes and the command's own. It makes them, wraps the call and disposes of them.
import { findSharedOwner } from "../../spec/arguments.js";
import type { ArgumentSpec, CommandSpec } from "../../spec/types.js";
import { isIterator } from "../../util/cells.js";
import { describeError, interruption } from "../../util/describe-error.js";
import type { Binding } from "../bind/bind.js";
import type { Constructor, Implementation } from "../program/implementation.js";
import { GRACE_MS, Session } from "./session.js";

type Around = (next: () => Promise<unknown>) => unknown;

interface Instance {
  readonly object: Partial<Disposable & AsyncDisposable> & Readonly<Record<string, unknown>>;
  readonly around: readonly string[];
}

export class Instances {
  /** In the order of their making, so each comes after those that it depends on. */
  readonly #made: Instance[] = [];
  readonly #shared = new Map<string, object>();

  private constructor(
    private readonly spec: CommandSpec,
    private readonly classes: ReadonlyMap<string, Constructor>,
    private readonly implementation: Implementation,
    private readonly session: Session,
    private readonly makeArguments: (shapes: readonly ArgumentSpec[]) => unknown[],
  ) {}

  /** Imports the shared classes that the run needs. It constructs nothing yet. */
  static async load(
    spec: CommandSpec,
    { used }: Binding,
    implementation: Implementation,
    session: Session,
    makeArguments: (shapes: readonly ArgumentSpec[]) => unknown[],
  ): Promise<Instances> {
    const needed = new Set([...used].flatMap((argument) => (argument.kind === "shared" ? argument.id : [])));
    needed.add(findSharedOwner(spec)?.id ?? "");
    const classes = new Map<string, Constructor>();
    for (const shared of spec.call.shared ?? [])
      if (needed.has(shared.id) && !Object.hasOwn(session.frontend.fakes, shared.id))
        classes.set(shared.id, (await implementation.loadExport(shared)) as Constructor);
    return new Instances(spec, classes, implementation, session, makeArguments);
  }

  /** The run's one instance of a shared class, which is made on first use. */
  getShared(id: string): object {
    const known = this.#shared.get(id);
    if (known !== undefined) return known;
    const { arguments: shapes = [], around = [] } = this.spec.call.shared?.find((shared) => shared.id === id) ?? {};
    const Class = this.classes.get(id);
    const object = Class ? new Class(...this.makeArguments(shapes)) : (this.session.frontend.fakes[id] ?? {});
    this.#shared.set(id, object);
    return this.#keep(object, around);
  }

  /**
   * Calls the command inside every `@around` method, shows its result, and then disposes of every instance.
   *
   * @param prepare - Validates, confirms, and gives the function's arguments.
   */
  async run(prepare: () => Promise<unknown[]>, show: (result: unknown) => Promise<void>): Promise<void> {
    let failure: { error: unknown } | undefined;
    try {
      await this.#call(await prepare(), show);
    } catch (error) {
      failure = { error };
    }
    for (const { object } of this.#made.toReversed()) {
      try {
        await (object[Symbol.asyncDispose] ?? object[Symbol.dispose])?.call(object);
      } catch (error) {
        // The first error is the run's. Later ones must not hide it, nor stop the other instances from being disposed of.
        if (failure) this.session.say("error", describeError(error).message);
        failure ??= { error };
      }
    }
    if (failure) throw failure.error;
  }

  async #call(args: readonly unknown[], show: (result: unknown) => Promise<void>): Promise<void> {
    const { owningClass, call } = this.implementation;
    const { arguments: shapes = [], around = [] } = this.spec.call.owner ?? {};
    const sharedOwner = findSharedOwner(this.spec);
    const owner =
      owningClass &&
      (sharedOwner
        ? this.getShared(sharedOwner.id)
        : this.#keep(new owningClass(...this.makeArguments(shapes)), around));
    const wrappers = this.#made.flatMap(({ object, around }) =>
      around.flatMap((name) => (typeof object[name] === "function" ? (object[name] as Around).bind(object) : [])),
    );
    const isDisposable = this.#made.some(({ object }) => object[Symbol.asyncDispose] ?? object[Symbol.dispose]);
    const signal = isDisposable || wrappers.length > 0 ? this.session.watchInterrupt("disposal") : undefined;

    let isShown = false;
    const callAndStream = async (): Promise<unknown> => {
      const result = await this.#untilInterrupted(async () => call(owner, args), signal, 0);
      // A generator's body runs only as its rows are read, so reading them is part of the call.
      if (wrappers.length === 0 || !isIterator(result)) return result;
      isShown = true;
      await this.#untilInterrupted(() => show(result), signal, GRACE_MS.iterator);
      return undefined;
    };
    const wrapped = wrappers.reduceRight<() => Promise<unknown>>(
      (next, wrapper) => async () => wrapper(next),
      callAndStream,
    );
    // Ctrl-C reaches a wrapper as an error from `next`, and it has a moment to clean up.
    const result = await this.#untilInterrupted(wrapped, signal, 2 * GRACE_MS.iterator);
    if (!isShown) await this.#untilInterrupted(() => show(result), signal, GRACE_MS.iterator);
  }

  /** After Ctrl-C, gives up on work that has not stopped within its grace, so that clean-up can go ahead. */
  #untilInterrupted<Value>(
    work: () => Promise<Value>,
    signal: AbortSignal | undefined,
    graceMs: number,
  ): Promise<Value> {
    if (signal === undefined) return work();
    if (signal.aborted) return Promise.reject(interruption());
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      const giveUp = (): void => {
        timer = setTimeout(() => reject(interruption()), graceMs + (this.session.watchesSignal ? GRACE_MS.command : 0));
      };
      signal.addEventListener("abort", giveUp);
      void work()
        .then(resolve, reject)
        .finally(() => {
          clearTimeout(timer);
          signal.removeEventListener("abort", giveUp);
        });
    });
  }

  #keep(object: object, around: readonly string[]): object {
    this.#made.push({ object: object as Instance["object"], around });
    return object;
  }
}
