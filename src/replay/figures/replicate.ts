import type { TopLevelSpec } from 'vega-lite';
import { formatCount } from '../../text/numbers.js';
import { palette } from '../../report/render/theme.js';
import { lanePanels, type Lanes } from '../../report/figures/series/lanes.js';
import type { LayerSpec } from '../../report/figures/series/layers.js';
import type { Span } from '../../report/figures/series/thin.js';

/** One replicate: its data, the true path and each method's, in full and, if there is a `zoom`, close up. */
export function replicateFigure(
  data: Omit<Lanes, 'xTitle' | 'yTitle'>,
  zoom: Span | undefined,
  about: string,
): TopLevelSpec {
  const lanes = { ...data, xTitle: 'Position', yTitle: 'y' };
  const { length } = data.observations;
  const title = {
    text: about,
    subtitle: 'Orange: where a path is wrong, darker where more of it is',
    anchor: 'start',
    offset: 14,
  } as const;
  const heading = `The whole series: ${formatCount(length, 'position')}`;
  const whole = lanePanels(lanes, { start: 0, end: length }, zoom ? 560 : 800, heading);
  if (!zoom) return { title, vconcat: whole, spacing: 6 };

  const frame = {
    data: { values: [{ k: zoom.start + 0.5, end: zoom.end + 0.5 }] },
    mark: { type: 'rect', fillOpacity: 0, stroke: palette[2], strokeWidth: 1.5 },
    encoding: { x2: { field: 'end' } },
  };
  whole[0] = { ...whole[0], layer: [...whole[0].layer, frame] } as LayerSpec;
  const range = `In the green frame: ${formatCount(zoom.start + 1)} to ${formatCount(zoom.end)}`;
  const close = lanePanels(lanes, zoom, 380, range);
  return {
    title,
    columns: 2,
    concat: whole.flatMap((panel, i) => [panel, close[i]]),
    spacing: { row: 6, column: 24 },
  };
}
