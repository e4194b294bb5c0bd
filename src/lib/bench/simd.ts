import { cpus } from "node:os";
import { requireAddon, type DotKernel } from "./native.js";

/** What the processor has, what was compiled, and what is used. */
export interface SimdReport {
  /** The processor's model. */
  readonly processor: string;
  /** Its architecture, as Node names it. */
  readonly architecture: string;
  /** The vector instruction sets that it has. */
  readonly features: readonly string[];
  /** Those of them that the operating system has not enabled. */
  readonly disabled: readonly string[];
  /** What compiled the addon. */
  readonly compiler: string;
  /** The kernels in the addon. */
  readonly compiled: readonly DotKernel[];
  /** The kernels that can run here. */
  readonly available: readonly DotKernel[];
  /** The kernel that `dot` uses. */
  readonly used: DotKernel;
  /** The most threads that `dot` uses. */
  readonly threads: number;
  /** The length from which it uses them. */
  readonly threadsFrom: number;
}

export function describeSimd(): SimdReport {
  const { compiler, features, kernels, used, threads, threadsFrom } = requireAddon().describe();
  const present = features.filter((feature) => feature.inProcessor);
  return {
    processor: cpus()[0]?.model.trim() ?? "unknown",
    architecture: process.arch,
    features: present.map(({ name }) => name),
    disabled: present.filter((feature) => !feature.enabledBySystem).map(({ name }) => name),
    compiler,
    compiled: kernels.filter(({ compiled }) => compiled).map(({ kernel }) => kernel),
    available: kernels.filter(({ whyUnavailable }) => whyUnavailable === "").map(({ kernel }) => kernel),
    used,
    threads,
    threadsFrom,
  };
}
