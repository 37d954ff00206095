import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { distinctMeans } from '../hmm/emissions/index.js';
import { joinSeries } from '../hmm/series.js';
import { seriesWithPaths } from '../report/figures/series-with-paths.js';
import { renderSvg } from '../report/render/svg.js';
import { figureFiles } from '../report/render/write-figure.js';
import type { DecodedGroup } from './decode-groups.js';

/** Draws the groups end to end with their path, in the format that the file's extension names. */
export async function plotDecoded(
  file: string,
  column: string,
  groups: readonly DecodedGroup[],
  method: string,
  model: Readonly<Record<string, unknown>>,
): Promise<void> {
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
