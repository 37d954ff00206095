import { measureTitle } from '../labels.js';
import type { Figure } from './figure.js';
import { panels } from './panels/index.js';

/** The measures that the experiment asks for beyond d₀ and d₂, in the panels of the errors. */
export const measures: Figure = {
  name: 'measures',
  draw: (study) =>
    panels(study, {
      title: 'Further measures',
      caption:
        'Medians with bands from the 10% to the 90% quantile; distances are on a square-root scale.' +
        (study.experiment.measures.some(({ use }) => use === 'possible')
          ? ' Possible paths are shown as their share, ± its standard error.'
          : ''),
      rows: study.experiment.measures.map(({ name, use }) => ({
        title: measureTitle(name),
        quantity: { measure: name },
        scale: use === 'distance' || use === 'hausdorff' ? 'sqrt' : 'linear',
        mean: use === 'possible',
      })),
      only: { nu: 'smallest', n: 'largest' },
      band: ['q10', 'q90'],
      prefer: { colour: 'm', dash: 'method', column: 'sigma' },
      freeScales: true,
    }),
};
