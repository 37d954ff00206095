import type { Figure } from './figure.js';
import { panels } from './panels/index.js';

/** What heavier tails do to each method, for a study that sweeps the degrees of freedom of its noise. */
export const heavyTails: Figure = {
  name: 'heavy-tails',
  draw(study) {
    const settings = study.experiment.settings.filter(({ df }) => df !== null);
    if (new Set(settings.map(({ df }) => df)).size < 2) return undefined;
    return panels(study, {
      title: 'Heavy tails',
      caption:
        'Medians with bands from the 10% to the 90% quantile, on log scales. The tails grow heavier to the left. ' +
        'A method that takes outliers for changes of state finds too many segments.',
      rows: ['d0', 'segments', 'seconds'].map((measure) => ({
        title: study.measure(measure).title,
        quantity: { measure },
        scale: 'log',
      })),
      settings,
      only: { nu: 'smallest', n: 'largest', m: 'smallest', sigma: 'largest' },
      band: ['q10', 'q90'],
      prefer: { x: 'df', colour: 'method' },
    });
  },
};
