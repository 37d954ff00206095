// How likely the decoded path is, under the model that its method was given.
import * as likelihood from '../hmm/likelihood.js';
import { type Measure, once } from './measure.js';

const score = once(({ model, observations, path }) => likelihood.logProbability(model, observations, path));

/** It has no `better`, since its best value is not known. The gate can judge `log_probability_gap`. */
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
