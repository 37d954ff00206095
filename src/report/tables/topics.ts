import { methodAt } from '../../experiment/types.js';
import { FIT_TIME, TOTAL_TIME } from '../../measures/table.js';
import { print } from '../labels.js';
import type { Quantity, Study } from '../study.js';

/** Which quantity a table of quantiles summarises. */
export interface Topic {
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  readonly quantity: Quantity;
  readonly methods: readonly string[];
  /** What to call the method, for a quantity that does not depend on it. */
  readonly methodLabel?: string;
}

function timeTopics(study: Study): Topic[] {
  const { methods, competitors, reference } = study;
  const ratio = `The method's time over that of ${print.method(reference)} on the same data set`;
  return [
    {
      name: 'time',
      title: 'Decoding time (s)',
      caption: 'Seconds to decode and write out the path, with the input prepared and buffers allocated.',
      quantity: { measure: 'seconds' },
      methods,
    },
    {
      name: 'preparation-time',
      title: study.measure('prepare_seconds').title,
      caption: "Seconds to make the method's input from y.",
      quantity: { measure: 'prepare_seconds' },
      methods,
    },
    {
      name: 'fitting-time',
      title: study.measure(FIT_TIME).title,
      caption: 'Seconds to fit the model that the method is given. No other time includes them.',
      quantity: { measure: FIT_TIME },
      methods: study.fittedMethods,
    },
    {
      name: 'time-ratio',
      title: 'Time ratio',
      caption: `${ratio}, for decoding alone, as the paper defines it.`,
      quantity: { measure: 'seconds', contrast: 'ratio' },
      methods: competitors,
    },
    {
      name: 'time-ratio-with-preparation',
      title: 'Time ratio with preparation',
      caption: `${ratio}, each with the time to prepare its input.`,
      quantity: { measure: TOTAL_TIME, contrast: 'ratio' },
      methods: competitors,
    },
  ];
}

function measureTopics(study: Study, measure: string, name: string): Topic[] {
  const { methods, competitors, reference } = study;
  const { title, definition, better } = study.measure(measure);
  const base = print.method(reference);
  return [
    {
      name,
      title,
      caption:
        (definition ?? `The measure ${measure} of the decoded path.`) +
        (better === 'more' ? ' More is better.' : ''),
      quantity: { measure },
      methods,
    },
    {
      name: `${name}-difference`,
      title: `${title}: difference`,
      caption:
        `The value for ${base} minus that for the method, on the same data set.` +
        (better ? ` Above 0, ${base} does ${better === 'more' ? 'better' : 'worse'}.` : ''),
      quantity: { measure, contrast: 'difference' },
      methods: competitors,
    },
  ];
}

/** The relative changes of appendix G. Where every method is given the same matrix, one of them speaks for all. */
export function changeTopics({ methods, reference, experiment }: Study): Topic[] {
  const change = (name: string, symbol: string, measure = name): Topic => ({
    name: `${name}-change`,
    title: `Change in ${symbol} (%)`,
    caption: 'Relative to ν = 1 on the same data set. A change from zero counts as 0.',
    quantity: { measure, contrast: 'change' },
    methods,
  });
  const hasOwnChains = experiment.settings.some((setting) =>
    experiment.methods
      .map((method) => methodAt(method, setting))
      .some(({ chain, fitted }) => chain ?? fitted),
  );
  const shared = hasOwnChains ? {} : { methods: [reference], methodLabel: 'every method' };
  return [
    { ...change('p11', 'p₁₁'), ...shared },
    { ...change('p12', 'p₁₂'), ...shared },
    change('d0', 'd₀'),
    change('time', 'time', 'seconds'),
  ];
}

/** Every table of quantiles that a report may hold, in the order of the page. */
export function topics(study: Study): Topic[] {
  return [
    ...timeTopics(study),
    ...['d0', 'd2'].flatMap((measure) => measureTopics(study, measure, measure)),
    measureTopics(study, 'segments', 'segments')[0],
    ...study.experiment.measures.flatMap(({ name }) => measureTopics(study, name, `measure-${name}`)),
    ...changeTopics(study),
  ];
}
