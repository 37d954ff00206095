import { scaledPosteriors, writeDensities } from '../../hmm/forward-backward.js';
import { evidenceOf, logPosteriors } from '../../hmm/log-forward-backward.js';
import type { Path } from '../../hmm/path.js';
import type { Decoder, Problem } from '../decoder.js';

interface Prepared extends Problem {
  /** Both n × m. */
  readonly densities: Float64Array;
  readonly posteriors: Float64Array;
  readonly path: Path;
}

/** Writes to `path` the column of the largest entry in each row of an n × m table; of equals, the first. */
export function rowMaxima(table: Float64Array, states: number, path: Path): Path {
  for (let k = 0, row = 0; k < path.length; k++, row += states) {
    let best = 0;
    for (let i = 1; i < states; i++) if (table[row + i] > table[row + best]) best = i;
    path[k] = best;
  }
  return path;
}

/** The pointwise maximum a posteriori path of section 1.2: at each position, the likeliest state given all of y. */
export const textbookPmap: Decoder<unknown, Prepared> = {
  prepare({ model, observations }, _options, workspace) {
    const cells = observations.length * model.states;
    const densities = workspace.float64(cells);
    writeDensities(model, observations, densities);
    const path = workspace.uint8(observations.length);
    return { model, observations, densities, posteriors: workspace.float64(cells), path };
  },
  decode({ model, observations, densities, posteriors, path }) {
    if (Number.isNaN(scaledPosteriors(model, densities, posteriors))) {
      logPosteriors(model, evidenceOf(model, observations), posteriors);
    }
    return rowMaxima(posteriors, model.states, path);
  },
};
