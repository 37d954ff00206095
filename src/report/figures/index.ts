import { errorDifferences } from './error-differences.js';
import { errors } from './errors.js';
import type { Figure } from './figure.js';
import { heavyTails } from './heavy-tails.js';
import { measures } from './measures.js';
import { misspecification } from './misspecification.js';
import { timeAgainstError } from './time-against-error.js';
import { timeBands } from './time-bands.js';
import { timeRatios, timeRatiosWithPreparation } from './time-ratios.js';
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
