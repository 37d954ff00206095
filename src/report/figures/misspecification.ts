import { changeTopics } from '../topics.js';
import type { Figure } from './figure.js';
import { panels } from './panels/index.js';

/** The figure of appendix G: what a wrong transition matrix does to error and time. */
export const misspecification: Figure = {
  name: 'misspecification',
  draw: (study) =>
    panels(study, {
      title: 'Misspecification',
      caption:
        'Relative change against ν = 1 on the same data set: medians, with bands between the quartiles. ' +
        'p₁₁ and p₁₂ are entries of the transition matrix that the methods are given. A change from zero counts as 0.',
      rows: changeTopics(study).map((topic) => ({ ...topic, scale: 'linear', rule: 0 })),
      settings: study.experiment.settings.filter(({ nu }) => nu > 1),
      only: { n: 'largest', sigma: 'largest' },
      band: ['q25', 'q75'],
      prefer: { colour: 'method', dash: 'm', column: 'nu' },
    }),
};
