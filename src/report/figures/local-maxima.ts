import type { TopLevelSpec } from 'vega-lite';
import { mapPanels } from './series/map-panels.js';
import { localMaxima } from './series/maxima.js';
import type { Maps } from './series/search.js';

/** Figure 10: the local maxima of H² and H³ on a series without noise (section 3.1). */
export function localMaximaMaps(noiseless: Maps, about: string): TopLevelSpec {
  // A flat stretch is all maxima. One mark in each cell of a fine grid shows as much as all of them would.
  const cell = Math.ceil(noiseless.two.length / 150);
  const byCell = new Map(
    localMaxima(noiseless).map((point) => [point.map((k) => Math.floor(k / cell)).join(), point]),
  );
  return mapPanels(
    noiseless,
    [{ name: 'Local maximum', points: [...byCell.values()] }],
    'Local maxima of H² and H³ with the noise taken out',
    about,
  );
}
