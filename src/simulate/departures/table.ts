import { ar1 } from './ar1.js';
import type { BuiltInDeparture } from './departure.js';
import { drift } from './drift.js';
import { filter } from './filter.js';
import { fixedPath } from './fixed-path.js';
import { outliers } from './outliers.js';
import { sojourns } from './sojourns.js';

/** The built-in departures, by the name that a file gives as `use`. */
export const departures: Readonly<Record<string, BuiltInDeparture>> = {
  sojourns,
  'fixed-path': fixedPath,
  ar1,
  outliers,
  drift,
  filter,
};
