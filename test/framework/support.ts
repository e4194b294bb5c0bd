import { join } from "node:path";
import { beforeAll, expect } from "vitest";
import { mytool } from "../support/cli.js";

export const fixturePath = (name: string) => join(import.meta.dirname, "fixtures", name);

/** Runs commands of a fixture. It is built first, so that its warnings are out of the way. */
export function useFixture(name: string) {
  beforeAll(() => expect(mytool(["run", fixturePath(name), "--help"])).toMatchObject({ status: 0 }));
  return (argv: string[], options?: Parameters<typeof mytool>[1]) =>
    mytool(["run", fixturePath(name), ...argv], options);
}
