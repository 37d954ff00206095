import type { Figure } from './figure.js';
import { type PanelRow, panels } from './panels/index.js';

function change(symbol: string, measure: string): PanelRow {
  return {
    title: `Change in ${symbol} (%)`,
    quantity: { measure, contrast: 'change' },
    scale: 'linear',
    rule: 0,
  };
}

/** The figure of appendix G: what a wrong transition matrix does to error and time. */
export const misspecification: Figure = {
  name: 'misspecification',
  draw(study) {
    // Every method is given the same matrix, so one of them speaks for all.
    const shared = { methods: [study.reference], methodLabel: 'every method' };
    return panels(study, {
      title: 'Misspecification',
      caption:
        'Relative change against ν = 1 on the same data set: medians, with bands between the quartiles. ' +
        'p₁₁ and p₁₂ are entries of the transition matrix that the methods are given. A change from zero counts as 0.',
      rows: [
        { ...change('p₁₁', 'p11'), ...shared },
        { ...change('p₁₂', 'p12'), ...shared },
        change('d₀', 'd0'),
        change('time', 'seconds'),
      ],
      settings: study.experiment.settings.filter(({ nu }) => nu > 1),
      only: { n: 'largest', sigma: 'largest' },
      band: ['q25', 'q75'],
      prefer: { colour: 'method', dash: 'm', column: 'nu' },
    });
  },
};
