/**
 * Gives back a value of each type.
 *
 * @topic types
 * @module
 */
import type { ByteSize, FilePath, FolderPath, Integer, Secret } from "mytool";

enum Speed {
  Slow = "slow",
  NextDay = "next day",
}

enum Priority {
  Low,
  VeryHigh = 5,
}

/** Names each value's class, which JSON alone would lose. */
function describe(values: object) {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([name, value]) => {
      const shown = value instanceof RegExp || value instanceof URL ? String(value) : value;
      return [name, [value?.constructor.name ?? "null", value instanceof Date ? value.getTime() : shown]];
    }),
  );
}

interface Scalars {
  /** Text. */ text?: string;
  /** A number. */ number?: number;
  /** An integer. */ integer?: Integer;
  /** A bigint. */ big?: bigint;
  /** A switch. */ cache?: boolean;
  /** A choice of words. */ side?: "left" | "right";
  /** A choice of numbers. */ bits?: 8 | 16;
  /** A string enum. */ speed?: Speed;
  /** A numeric enum. */ priority?: Priority;
  /** A date. */ day?: Date;
  /** A pattern. */ match?: RegExp;
  /** An address. */ url?: URL;
  /** A size. */ size?: ByteSize;
  /** A file. */ file?: FilePath;
  /** A folder. */ folder?: FolderPath;
  /** A secret. @env DEPOT_TOKEN */ token?: Secret;
  /** A template string. */ code?: `id-${string}`;
}

/** Takes values of one word. @command types scalars */
export const scalars = (values: Readonly<Scalars> = {}) => describe(values);

interface Collections {
  /** A list. @env DEPOT_TAGS */ tag?: readonly string[];
  /** A set. */ id?: Set<Integer>;
  /** An iterable. */ weight?: Iterable<number>;
  /** A tuple. */ box?: [number, number, string?];
  /** A tuple with a rest element. */ route?: [string, ...string[]];
  /** A record. */ label?: Record<string, number>;
  /** A map of lists. */ shelf?: Map<string, string[]>;
  /** A record of anything. */ extra?: Record<string, unknown>;
  /** A list of objects. */ row?: { id: Integer; note?: string }[];
  /** A list of lists. */ grid?: number[][];
}

/** Takes collections. @command types collections */
export const collections = (values: Collections = {}) => describe(values);

interface Unions {
  /** Text or a number. */ key?: string | number;
  /** A number or null. */ limit?: number | null;
  /** A switch or a word. */ color?: boolean | "auto";
  /** One or many. */ name?: string | string[];
  /** A pattern or a function. */ filter?: RegExp | ((path: string) => boolean);
  /** One of two objects. */ target?: { kind: "s3"; bucket: string } | { kind: "disk"; folder: string };
}

/** Takes unions. @command types unions */
export const unions = (values: Unions = {}) => describe(values);

interface Server {
  /** The host. */ host: string;
  /** The port. */ port?: Integer;
}

interface Nested extends Pick<Scalars, "text"> {
  /** The database. */ db?: Server & { /** The pool. */ pool?: { /** Its size. */ max: Integer } };
  onDone?: () => void;
}

/** Takes nested objects. @command types nested */
export const nested = (values: Partial<Omit<Nested, "text">> = {}) => values;

/** Takes two objects of one type. @param from - The first. @param to - The second. @command types pair */
export const pair = (from: Server, to: Server = { host: "spare", port: 80 }) => ({ from, to });

/** Takes the words that are left. @param first - One. @param rest - The others. @command types rest */
export function rest<Word extends string>(first: Word, ...rest: number[]) {
  return { first, rest };
}

/** Takes another function's parameters. @command types forward */
export const forward = (...args: Parameters<typeof pair>) => pair(...args);

export function overloaded(value: string): string;
/** Uses the signature that has the tag. @param value - A number. @command types overloaded */
export function overloaded(value: number): number;
export function overloaded(value: string | number) {
  return value;
}
