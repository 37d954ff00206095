import type { TopLevelSpec } from 'vega-lite';
import { mapPanels } from './series/map-panels.js';
import { globalMaxima } from './series/maxima.js';
import type { Maps } from './series/search.js';

/**
 * Figure 9: H² and H³ on one window, with their global maxima and what the searches found (section 2.2).
 * @param found The change points that each of the two searches returned.
 */
export function searchMaps(
  maps: Maps,
  found: readonly (readonly number[])[],
  stage: number,
  about: string,
): TopLevelSpec {
  const marks = [
    { name: 'Global maximum', points: globalMaxima(maps) },
    { name: 'Found by the search', points: found },
  ];
  const { start, end } = maps.window;
  return mapPanels(
    maps,
    marks,
    `What QATS searches in stage ${stage}, positions ${start + 1} to ${end}`,
    about,
  );
}
