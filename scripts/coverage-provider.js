// Vitest's V8 provider counts only the sources that a test imports. This wraps it, so that the built code in dist/ leaves
// raw V8 coverage too, whether it runs in a test's own process or in a child. scripts/coverage.js adds the two up.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import v8Provider from "@vitest/coverage-v8";

export default {
  ...v8Provider,
  // The workers choose their module by the provider's name, and under "v8" they would bypass this one.
  getProvider: async () => Object.assign(await v8Provider.getProvider(), { name: "custom" }),
  startCoverage(options) {
    // Node passes this variable on to every child, even to one that is given an environment of its own.
    process.env.NODE_V8_COVERAGE = process.env.MYTOOL_RAW_COVERAGE;
    return v8Provider.startCoverage(options);
  },
  async takeCoverage(options) {
    const coverage = await v8Provider.takeCoverage(options);
    writeFileSync(join(process.env.MYTOOL_RAW_COVERAGE, `${randomUUID()}.json`), JSON.stringify(coverage));
    return coverage;
  },
};
