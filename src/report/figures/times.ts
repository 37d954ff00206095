// The paper's figures of time.
import { FIT_TIME, TOTAL_TIME } from '../../measures/table.js';
import { print } from '../labels.js';
import type { Study } from '../study.js';
import { sweepsOf } from '../sweeps.js';
import type { Figure } from './figure.js';
import { type PanelRow, panels } from './panels/index.js';

/** Rows of time ratios against the reference: one for each competitor, or one for all if there are more than `most`. */
function ratioRows({ competitors, reference, experiment }: Study, measure: string, most: number): PanelRow[] {
  const row = (name: string, methods: readonly string[]): PanelRow => ({
    title: print.method(`T(${name}) / T(${reference})`),
    quantity: { measure, contrast: 'ratio' },
    methods,
    scale: 'log',
    rule: 1,
  });
  // Scenarios with axes of their own take up the panels.
  return competitors.length > (sweepsOf(experiment.settings).length > 1 ? 1 : most)
    ? [row('method', competitors)]
    : competitors.map((name) => row(name, [name]));
}

function ratiosOf(name: string, measure: string, title: string, what: string): Figure {
  return {
    name,
    draw: (study) =>
      panels(study, {
        title,
        caption: `Median ratio of ${what}, paired by data set, on log scales. Above the line at 1, ${print.method(study.reference)} is the faster.`,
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

/** The paper's figure of the spread of time ratios and times, at the largest n and σ. */
export const timeBands: Figure = {
  name: 'time-bands',
  draw: (study) =>
    panels(study, {
      title: 'Spread of the times',
      caption:
        'Medians with bands from the 10% to the 90% quantile, on log scales. Times are for decoding alone.' +
        (study.fittedMethods.length > 0 ? ' The time to fit a model stands apart.' : ''),
      rows: [
        ...ratioRows(study, 'seconds', 2),
        { title: study.measure('seconds').title, quantity: { measure: 'seconds' }, scale: 'log' },
        {
          title: study.measure(FIT_TIME).title,
          quantity: { measure: FIT_TIME },
          scale: 'log',
          methods: study.fittedMethods,
        },
      ],
      only: { nu: 'smallest', n: 'largest', sigma: 'largest', df: 'largest' },
      band: ['q10', 'q90'],
      prefer: { colour: 'm', dash: 'method' },
    }),
};
