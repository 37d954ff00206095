import type { Figure } from './figure.js';
import { panels } from './panels/index.js';

/** The paper's figure of d₀ and d₂, at the largest n. */
export const errors: Figure = {
  name: 'errors',
  draw: (study) =>
    panels(study, {
      title: 'Errors',
      caption:
        'Median errors against the true path, with bands from the 10% to the 90% quantile, on a square-root scale.',
      rows: ['d0', 'd2'].map((measure) => ({
        title: study.measure(measure).title,
        quantity: { measure },
        scale: 'sqrt',
      })),
      only: { nu: 'smallest', n: 'largest' },
      band: ['q10', 'q90'],
      prefer: { colour: 'm', dash: 'method', column: 'sigma' },
      freeScales: true,
    }),
};
