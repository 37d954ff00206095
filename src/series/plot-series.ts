// Draws a user's series. The plotting libraries are loaded by the first call.
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { distinctMeans } from '../hmm/emissions/index.js';
import { joinSeries } from '../hmm/series.js';
import type { SeriesPlot } from '../report/figures/series-with-paths.js';
import type { DecodedGroup } from './decode-groups.js';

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

/** Draws the groups end to end with their path, in the format that the file's extension names. */
export async function plotDecoded(
  file: string,
  column: string,
  groups: readonly DecodedGroup[],
  method: string,
  model: Readonly<Record<string, unknown>>,
): Promise<void> {
  const { seriesWithPaths } = await import('../report/figures/series-with-paths.js');
  const { renderSvg } = await import('../report/render/svg.js');
  const { figureFiles } = await import('../report/render/write-figure.js');
  const { values, ends } = joinSeries(groups.map(({ observations }) => observations));
  const path = new Uint8Array(values.length);
  const starts = [0, ...ends];
  groups.forEach((group, i) => path.set(group.path, starts[i]));
  const spec = seriesWithPaths({
    observations: values,
    paths: [{ name: method, path }],
    means: distinctMeans(model),
    groups: groups.map(({ name }, i) => ({ name, start: starts[i] })),
    xTitle: groups.length > 1 ? 'Position, with the groups end to end' : 'Position',
    yTitle: column || 'y',
  });
  const files = await figureFiles(spec, (await renderSvg(spec)).svg);
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, files[extname(file).toLowerCase()] ?? files['.vl.json']);
}
