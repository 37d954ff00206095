import { errorDifferences, errors, heavyTails, measures, misspecification } from './errors.js';
import type { Figure } from './figure.js';
import { timeAgainstError } from './time-against-error.js';
import { timeBands, timeRatios, timeRatiosWithPreparation } from './times.js';
import { tradeOff } from './trade-off.js';
import { tuning } from './tuning.js';

/** Every figure that a report may hold, in the order of the page. */
export const figures: readonly Figure[] = [
  timeRatios,
  timeRatiosWithPreparation,
  timeBands,
  errors,
  errorDifferences,
  timeAgainstError,
  misspecification,
  heavyTails,
  tuning,
  tradeOff,
  measures,
];
