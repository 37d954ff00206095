import { TOTAL_TIME } from '../../measures/table.js';
import type { Figure } from './figure.js';
import { panels } from './panels/index.js';
import { ratioRows } from './ratio-rows.js';

function ratiosOf(name: string, measure: string, title: string, what: string): Figure {
  return {
    name,
    draw: (study) =>
      panels(study, {
        title,
        caption: `Median ratio of ${what}, paired by data set, on log scales. Above the line at 1, ${study.reference} is the faster.`,
        rows: ratioRows(study, measure, 3),
        only: { nu: 'smallest' },
        prefer: { colour: 'm', dash: 'n', column: 'sigma' },
      }),
  };
}

/** The paper's figure of median time ratios against p. */
export const timeRatios = ratiosOf('time-ratios', 'seconds', 'Time ratios', 'decoding times');

/** The same figure for a user who starts from y, and so pays for each method's input too. */
export const timeRatiosWithPreparation = ratiosOf(
  'time-ratios-with-preparation',
  TOTAL_TIME,
  'Time ratios with preparation',
  'the times to prepare the input from y and decode it',
);
