import { ownKeysOf } from '../../experiment/keys.js';
import type { Experiment } from '../../experiment/types.js';
import { declared, errorDifferences, errors, heavyTails, measures, misspecification } from './errors.js';
import type { Figure } from './figure.js';
import { timeAgainstError } from './time-against-error.js';
import { timeBands, timeRatios, timeRatiosWithPreparation } from './times.js';
import { tradeOff } from './trade-off.js';
import { tuning } from './tuning.js';

const builtIn: readonly Figure[] = [
  timeRatios,
  errors,
  timeRatiosWithPreparation,
  timeBands,
  errorDifferences,
  timeAgainstError,
  misspecification,
  heavyTails,
  tuning,
  tradeOff,
  measures,
];

/** Every figure that a report may hold, in the order of the page. The file's own come first, and replace any of the same name. */
export function figuresOf({ figures = [], settings }: Experiment): Figure[] {
  const taken = new Set(figures.map(({ name }) => name.toLowerCase()));
  // A sweep of the user's own key is mostly about errors, so their figure leads.
  const ordered = ownKeysOf(settings).length > 0 ? [...new Set([errors, ...builtIn])] : builtIn;
  return [...figures.map(declared), ...ordered.filter(({ name }) => !taken.has(name))];
}
