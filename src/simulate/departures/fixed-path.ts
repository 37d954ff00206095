import { z } from 'zod';
import { showValue } from '../../document/check.js';
import { numeric, oneOrMany, positionAfter, shareOf } from '../../document/fields.js';
import { ModelError } from '../../hmm/model-error.js';
import type { BuiltInDeparture } from './departure.js';

/** As in a file, both count from 1. `settle` turns each share of the series into a position. */
type Options = { states: readonly number[]; from?: readonly (number | string)[] };

function positionsOf(from: readonly (number | string)[], length: number): number[] {
  let before = 0;
  return from.map((typed, i) => {
    const refuse = (rule: string): never => {
      throw new ModelError(`from must ${rule}, not ${showValue(typed)}.`, ['from', i]);
    };
    const share = shareOf(typed);
    const position = share === undefined ? typed : positionAfter(share, length);
    if (typeof position !== 'number' || !Number.isInteger(position)) {
      return refuse('be a position or a share below 100%');
    }
    if (i === 0 && position !== 1) refuse('begin with 1');
    if (position <= before) refuse(`go on beyond position ${before}`);
    if (position > length) refuse(`lie within the ${length} positions`);
    return (before = position);
  });
}

/** One true path for all replicates. The methods are still told the model's chain, and so learn nothing of it. */
export const fixedPath: BuiltInDeparture<Options> = {
  options: z.object({
    states: oneOrMany(numeric(z.int().min(1))).describe('The state of each segment, from 1.'),
    from: oneOrMany(numeric(z.union([z.number(), z.string()])))
      .optional()
      .describe('Where each segment begins: a position, or a share such as 25%. Evenly if left out.'),
  }),
  settle({ states, from = states.map((_, i) => i / states.length) }, { model, length }) {
    const stray = states.findIndex((state) => state > model.states);
    if (stray >= 0) {
      throw new ModelError(`the model has the states 1 to ${model.states}, not ${states[stray]}.`, [
        'states',
        stray,
      ]);
    }
    if (from.length !== states.length) {
      throw new ModelError(
        `from needs an entry for each of the ${states.length} states, and has ${from.length}.`,
        ['from'],
      );
    }
    return { states, from: positionsOf(from, length) };
  },
  cost: 1,
  mostSegments: (_, { states }) => states.length,
  path({ path }, { states, from }) {
    const starts = (from as readonly number[]).map((position) => position - 1);
    states.forEach((state, i) => path.fill(state - 1, starts[i], starts[i + 1]));
    return path;
  },
};
