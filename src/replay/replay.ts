import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { TopLevelSpec } from 'vega-lite';
import { qatsOptions } from '../decoders/qats/options.js';
import { InputError } from '../errors.js';
import { describeSetting } from '../experiment/keys.js';
import type { Experiment, Setting } from '../experiment/types.js';
import { distinctMeans } from '../hmm/emissions/index.js';
import { comparePaths } from '../kernels/compare-paths.js';
import { Workspace } from '../kernels/workspace.js';
import type { Span } from '../report/figures/series/thin.js';
import { writeFigure } from '../report/render/write-figure.js';
import { formatNumber } from '../text/numbers.js';
import { regenerate, type Decoded, type Regenerated } from '../runner/regenerate.js';
import type { Choice } from './choose.js';
import { localMaximaMaps, searchMaps } from './figures/maps.js';
import { replicateFigure } from './figures/replicate.js';
import { stagesOfQats } from './figures/stages.js';
import { mapsOf, noiselessMaps, traceQats } from './trace-qats.js';
import { zoomFor } from './zoom.js';

/** A map of H³ takes n²m³/2 steps. These bounds keep that to some seconds. */
export const MOST_TRACED = { n: 2001, m: 10 };

const QATS_FIGURES = ['stages', 'search-maps', 'local-maxima'];

/** How one method did, or why it failed. */
export type Score = { readonly method: string } & (
  ReturnType<typeof comparePaths> | { readonly error: string }
);

/** Figures 8 to 10 in the order of `QATS_FIGURES`, if the series is short and QATS decoded it. */
function qatsFigures(
  setting: Setting,
  data: Regenerated,
  qats: Decoded | undefined,
  about: string,
): TopLevelSpec[] {
  if (!qats || 'error' in qats || setting.n < 3 || setting.n > MOST_TRACED.n || setting.m > MOST_TRACED.m)
    return [];
  const { observations, truth } = data;
  const problem = { model: qats.model, observations };
  const { scores, turns, stages, isPossible } = traceQats(problem, qatsOptions.parse(qats.method.options));
  // Like the paper, we show a window that has a settled state before it and is split in three, if there is one.
  const shown = Math.max(
    0,
    turns.findIndex(({ left, cuts }) => left > 0 && cuts.length === 2),
  );
  const found = [turns[shown].two, turns[shown].three].filter(({ score }) => score > -Infinity);
  const means = distinctMeans(setting.model.emission.parameters);
  return [
    stagesOfQats({ observations, truth, states: setting.m, means, stages, isPossible }, about),
    searchMaps(
      mapsOf(scores, turns[shown], truth),
      found.map(({ cuts }) => cuts),
      shown + 1,
      about,
    ),
    localMaximaMaps(noiselessMaps(problem, truth), about),
  ];
}

/**
 * Regenerates one replicate and draws it into `folder`.
 * @param zoom The stretch to show close up; by default, that around the longest error.
 */
export async function replay(
  experiment: Experiment,
  { setting, replicate, worst }: Choice,
  folder: string,
  zoom?: Span,
): Promise<{ about: string; scores: Score[]; files: string[] }> {
  if (zoom && zoom.end > setting.n)
    throw new InputError(`--zoom goes past the end of the series, ${setting.n}.`);
  const about = `Replicate ${replicate} of ${describeSetting(setting)}`;
  const data = await regenerate(experiment, setting, replicate);
  const { observations, truth, decoded } = data;
  const workspace = new Workspace(2 * setting.n + (1 << 16));
  const scores: Score[] = [];
  const paths = decoded.flatMap((one) => {
    const method = one.method.name;
    if ('error' in one) {
      scores.push({ method, error: one.error });
      return [];
    }
    workspace.release();
    const errors = comparePaths(one.path, truth, workspace);
    scores.push({ method, ...errors });
    return [{ method, name: `${method}: d₀ = ${formatNumber(errors.d0)} overall`, path: one.path }];
  });

  const focus = paths.filter(({ method }) => !worst || method === worst.method).map(({ path }) => path);
  const overview = replicateFigure(
    { observations, truth, states: setting.m, paths },
    zoom ?? zoomFor(truth, focus),
    about,
  );
  const files = await writeFigure(overview, join(folder, 'series'));

  const runs = decoded.filter(({ method }) => method.use === 'qats');
  const qats = runs.find(({ method }) => method.name === worst?.method) ?? runs[0];
  const specs = qatsFigures(setting, data, qats, `${qats?.method.name} on ${about.replace('R', 'r')}`);
  for (const [i, name] of QATS_FIGURES.entries()) {
    if (i < specs.length) files.push(...(await writeFigure(specs[i], join(folder, name))));
    // Those of an earlier replay would pass for this one's.
    else
      for (const extension of ['.vl.json', '.svg', '.png'])
        await rm(join(folder, name + extension), { force: true });
  }
  return { about, scores, files };
}
