import type { SeriesPlot } from '../report/figures/series-with-paths.js';

/**
 * Draws a series with its paths, as Vega-Lite spec, SVG and PNG.
 * @param stem The files' path without an extension.
 * @returns The paths written.
 */
export async function plotSeries(plot: SeriesPlot, stem: string): Promise<string[]> {
  const { seriesWithPaths } = await import('../report/figures/series-with-paths.js');
  const { writeFigure } = await import('../report/render/write-figure.js');
  return writeFigure(seriesWithPaths(plot), stem);
}
