import type { Figure } from './figure.js';
import { panels } from './panels/index.js';
import { ratioRows } from './ratio-rows.js';

/** The paper's figure of the spread of time ratios and times, at the largest n and σ. */
export const timeBands: Figure = {
  name: 'time-bands',
  draw: (study) =>
    panels(study, {
      title: 'Spread of the times',
      caption:
        'Medians with bands from the 10% to the 90% quantile, on log scales. Times are for decoding alone.',
      rows: [
        ...ratioRows(study, 'seconds', 2),
        { title: study.measure('seconds').title, quantity: { measure: 'seconds' }, scale: 'log' },
      ],
      only: { nu: 'smallest', n: 'largest', sigma: 'largest', df: 'largest' },
      band: ['q10', 'q90'],
      prefer: { colour: 'm', dash: 'method' },
      sideBySide: true,
    }),
};
