import { ownKeysOf } from '../../experiment/keys.js';
import type { Experiment } from '../../experiment/types.js';
import { declared, errorDifferences, errors, heavyTails, measures, misspecification } from './errors.js';
import type { Figure } from './figure.js';
import { timeAgainstError } from './time-against-error.js';
import { timeBands, timeRatios, timeRatiosWithPreparation } from './times.js';
import { tradeOff } from './trade-off.js';
import { tuning } from './tuning.js';

const usual: readonly Figure[] = [
  timeRatios,
  errors,
  timeRatiosWithPreparation,
  timeBands,
  errorDifferences,
  timeAgainstError,
  tuning,
  tradeOff,
  measures,
];

/** Every figure that a report may hold, in the order of the page. The file's own come first, and replace any of the same name. */
export function figuresOf({ figures = [], settings, methods }: Experiment): Figure[] {
  const taken = new Set(figures.map(({ name }) => name.toLowerCase()));
  // What the study varies leads. A sweep of the user's own key is mostly about errors.
  const leading = [
    ...(ownKeysOf(settings).length > 0 ? [errors] : []),
    misspecification,
    heavyTails,
    ...(methods.every(({ use }) => use === methods[0].use) ? [tuning] : []),
  ];
  const ordered = [...new Set([...leading, ...usual])];
  return [...figures.map(declared), ...ordered.filter(({ name }) => !taken.has(name))];
}
