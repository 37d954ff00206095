// The figures of errors and further measures along the grid.
import type { DeclaredFigure } from '../../experiment/types.js';
import { listInWords, print, symbolOf } from '../labels.js';
import type { Study } from '../study.js';
import { changeTopics } from '../tables/topics.js';
import type { Drawing, Figure } from './figure.js';
import { type PanelRow, panels } from './panels/index.js';

/** A measure's title, which says so where more is better, since in most figures less is. */
function directedTitle(study: Study, measure: string): string {
  const { title, better } = study.measure(measure);
  return better === 'more' ? `${title}, more is better` : title;
}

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
    const reference = print.method(study.reference);
    const methods = rivals(study);
    const rival = methods.length === 1 ? print.method(methods[0]) : 'method';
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
        title: directedTitle(study, name),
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

/** A figure that the experiment file declares. */
export function declared({
  name,
  title,
  y,
  summary,
  scale,
  settings,
  methods,
  ...roles
}: DeclaredFigure): Figure {
  const draw = (study: Study): Drawing | undefined => {
    const rows = y.map((measure): PanelRow => {
      const { kind, better } = study.measure(measure);
      const usual = kind === 'time' ? 'log' : better === 'less' ? 'sqrt' : 'linear';
      const mean = (summary ?? (kind === 'share' ? 'mean' : 'median')) === 'mean';
      return {
        title: directedTitle(study, measure),
        quantity: { measure },
        scale: scale ?? usual,
        mean,
        methods,
      };
    });
    const captions = [
      rows.some(({ mean }) => !mean) && 'Medians have bands from the 10% to the 90% quantile.',
      rows.some(({ mean }) => mean) &&
        `${rows.every(({ mean }) => mean) ? 'Means' : 'Shares are means, and'} have bands of ± one standard error.`,
      ...rows.map(
        (row) =>
          row.scale !== 'linear' &&
          `${row.title} is on a ${row.scale === 'sqrt' ? 'square-root' : 'log'} scale.`,
      ),
    ];
    const ids = new Set(settings);
    return panels(study, {
      title:
        title ??
        listInWords(y.map((measure) => study.measure(measure).title)) +
          (roles.x ? ` by ${symbolOf(roles.x)}` : ''),
      caption: captions.filter(Boolean).join(' '),
      rows,
      settings: study.experiment.settings.filter(({ id }) => ids.has(id)),
      band: ['q10', 'q90'],
      prefer: {},
      insist: roles,
    });
  };
  return { name, draw };
}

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
