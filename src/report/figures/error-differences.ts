import type { Study } from '../study.js';
import type { Figure } from './figure.js';
import { panels } from './panels/index.js';

/** Of Viterbi and PMAP the paper shows PMAP alone, as the closer rival. Any other set of methods is shown whole. */
function rivals({ competitors, experiment }: Study): readonly string[] {
  const entries = experiment.methods.filter(({ name }) => competitors.includes(name));
  if (String(entries.map(({ use }) => use).sort()) !== 'pmap,viterbi') return competitors;
  return entries.filter(({ use }) => use === 'pmap').map(({ name }) => name);
}

/** The paper's figure of median error differences, for all n. */
export const errorDifferences: Figure = {
  name: 'error-differences',
  draw(study) {
    const { reference } = study;
    const methods = rivals(study);
    const rival = methods.length === 1 ? methods[0] : 'method';
    return panels(study, {
      title: 'Error differences',
      caption: `Median difference in error, paired by data set, on a square-root scale. Above 0, ${reference} errs more.`,
      rows: Object.entries({ d0: 'd₀', d2: 'd₂' }).map(([measure, symbol]) => ({
        title: `${symbol}(${reference}) − ${symbol}(${rival})`,
        quantity: { measure, contrast: 'difference' },
        methods,
        scale: 'sqrt',
        rule: 0,
      })),
      only: { nu: 'smallest' },
      prefer: { colour: 'm', dash: 'n', column: 'sigma' },
      freeScales: true,
    });
  },
};
