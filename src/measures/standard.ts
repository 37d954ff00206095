import type { Measure } from './measure.js';

/** The measures that every row has, in the order of their columns. */
export const standardMeasures = {
  seconds: { title: 'Time (s)', kind: 'time', of: ({ seconds }) => seconds },
  prepare_seconds: { title: 'Preparation time (s)', kind: 'time', of: (row) => row.prepareSeconds },
  d0: {
    title: 'Misclassification rate d₀',
    definition: 'The share of positions at which the decoded state is not the true one.',
    better: 'less',
    of: ({ errors }) => errors.d0,
  },
  d2: {
    title: 'Root mean squared error d₂',
    definition: 'The root mean squared difference between the decoded state and the true one.',
    better: 'less',
    of: ({ errors }) => errors.d2,
  },
  segments: {
    title: 'Number of segments',
    definition: 'The segments of the decoded path. The true path has s on average.',
    kind: 'count',
    of: ({ errors }) => errors.segments,
  },
  true_segments: { title: 'True number of segments', kind: 'count', of: (row) => row.trueSegments },
  // Of the first transition matrix that the method was given.
  p11: { title: 'p₁₁', of: ({ model }) => model.regimes[0].matrix[0] },
  p12: { title: 'p₁₂', of: ({ model }) => model.regimes[0].matrix[1] },
} satisfies Record<string, Measure>;

/** A column only where some method has `assume: fitted`. It is empty for the others. */
export const fitTime: Measure = {
  title: 'Fitting time (s)',
  definition:
    'Seconds to fit the model. One fit serves all methods that ask for it, and counts in no other time.',
  kind: 'time',
  of: ({ fitSeconds }) => fitSeconds,
};
