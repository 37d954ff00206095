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
        (study.experiment.measures.some(({ name }) => study.measure(name).kind === 'share')
          ? ' Possible paths are shown as their share, ± its standard error.'
          : ''),
      rows: study.experiment.measures.map(({ name }) => ({
        title: study.measure(name).title,
        quantity: { measure: name },
        scale: study.measure(name).kind === 'distance' ? 'sqrt' : 'linear',
        mean: study.measure(name).kind === 'share',
      })),
      only: { nu: 'smallest', n: 'largest' },
      band: ['q10', 'q90'],
      prefer: { colour: 'm', dash: 'method', column: 'sigma' },
      freeScales: true,
    }),
};
