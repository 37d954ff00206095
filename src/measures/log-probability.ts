// How likely the decoded path is, under the model that its method was given.
import * as likelihood from '../hmm/likelihood.js';
import type { Decoding, Measure } from './measure.js';

const scores = new WeakMap<Decoding, number>();

/** The path's log-probability, computed once however many measures ask. */
function score(decoding: Decoding): number {
  const { model, observations, path } = decoding;
  const known = scores.get(decoding) ?? likelihood.logProbability(model, observations, path);
  scores.set(decoding, known);
  return known;
}

/** The gate judges it through its gap. */
export const logProbability: Measure = { title: 'Log-probability of the path', of: score };

export const logProbabilityGap: Measure = {
  title: 'Log-probability gap',
  better: 'less',
  // Paths that tie may differ by rounding.
  of: (decoding) => Math.max(0, decoding.bestLogProbability() - score(decoding)),
};

export const possible: Measure = {
  title: 'Possible paths',
  kind: 'share',
  better: 'more',
  loss: { name: 'impossible', of: (value) => 1 - value },
  of: (decoding) => (score(decoding) > -Infinity ? 1 : 0),
};
