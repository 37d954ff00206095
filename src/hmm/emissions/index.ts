import type { EmissionFamily } from '../emission.js';
import { categorical } from './categorical.js';
import { normal } from './normal.js';
import { poisson } from './poisson.js';
import { studentT } from './student-t.js';

/** The built-in emission families, by the name that a model gives as its `emission`. */
export const emissionFamilies: Readonly<Record<string, EmissionFamily>> = {
  normal,
  'student-t': studentT,
  poisson,
  categorical,
};
