import { ModelError } from './model-error.js';
import type { ModelSpec } from './model.js';

/** A member of the paper's family: `m` states, noise `sigma`, and either `p` or both `s` and `n`. */
export type PaperParameters = { readonly m: number; readonly sigma: number } & (
  { readonly p: number; readonly n?: number } | { readonly s: number; readonly n: number }
);

/** The exit probability at which a chain of length `n` has `s` segments on average (section 4.1). */
export function exitProbability(n: number, s: number): number {
  return n === 1 ? 0 : (s - 1) / (n - 1);
}

/** The model of section 4.1: a uniform start, equally likely switches, and normal emissions of means 1, …, m. */
export function paperModel(parameters: PaperParameters): ModelSpec {
  const { m, sigma } = parameters;
  if (!Number.isInteger(m) || m < 2)
    throw new ModelError(`m must be a whole number from 2, not ${m}.`, ['m']);
  const p = 'p' in parameters ? parameters.p : exitProbability(parameters.n, parameters.s);
  if (!(p >= 0 && p <= 1)) {
    throw 'p' in parameters
      ? new ModelError(`p must lie between 0 and 1, not ${p}.`, ['p'])
      : new ModelError(`s must lie between 1 and n = ${parameters.n}, not ${parameters.s}.`, ['s']);
  }
  const means = Array.from({ length: m }, (_, i) => i + 1);
  return {
    transition: means.map((i) => means.map((j) => (i === j ? 1 - p : p / (m - 1)))),
    means,
    sds: means.map(() => sigma),
  };
}
