import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { TopLevelSpec } from 'vega-lite';
import { qatsOptions } from '../decoders/qats/options.js';
import { InputError } from '../errors.js';
import { describeSetting } from '../experiment/keys.js';
import type { Experiment, Setting } from '../experiment/types.js';
import { distinctMeans } from '../hmm/emissions/index.js';
import type { Path } from '../hmm/path.js';
import { comparePaths, type PathErrors } from '../kernels/compare-paths.js';
import { Workspace } from '../kernels/workspace.js';
import type { Span } from '../report/figures/series/thin.js';
import { writeFigure } from '../report/render/write-figure.js';
import { type Decoded, regenerate, type Regenerated } from '../runner/regenerate.js';
import { formatNumber } from '../text/numbers.js';
import type { Choice } from './choose.js';
import { writeReplicateCsv } from './csv.js';
import { localMaximaMaps, searchMaps } from './figures/maps.js';
import { replicateFigure } from './figures/replicate.js';
import { stagesOfQats } from './figures/stages.js';
import { overlookedSegment, zoomFor } from './focus.js';
import { MOST_MAPPED, noiselessMaps, searchOf, stagesOf, traceQats } from './trace-qats.js';

const QATS_FIGURES = ['stages', 'search-maps', 'local-maxima'] as const;

/** How one method did, or why it failed. */
export type Score = { readonly method: string } & (PathErrors | { readonly error: string });

export interface ReplayOptions {
  /** Where the figures go. */
  readonly folder: string;
  /** The stretch to show close up; by default, that around the longest error. */
  readonly zoom?: Span;
  /** The file to write the data and the paths to. */
  readonly csv?: string;
}

type DecodedPath = Exclude<Decoded, { error: string }>;

/** Figures 8 to 10. A long series gets only the maps, and only if QATS overlooked a segment. */
function qatsFigures(
  { n, m }: Setting,
  { observations, truth }: Regenerated,
  { method, model, path }: DecodedPath,
  rivals: readonly Path[],
  about: string,
): Partial<Record<(typeof QATS_FIGURES)[number], TopLevelSpec>> {
  if (n < 3 || m > MOST_MAPPED.m) return {};
  const overlooked = overlookedSegment(truth, path, rivals);
  if (n > MOST_MAPPED.n && !overlooked) return {};
  const problem = { model, observations };
  const trace = traceQats(problem, qatsOptions.parse(method.options));
  const search = searchOf(trace, truth, overlooked);
  const maps = search && { 'search-maps': searchMaps(search, about) };
  if (n > MOST_MAPPED.n) return { ...maps };
  const means = distinctMeans(model.emission.parameters ?? {});
  const run = {
    observations,
    truth,
    states: m,
    means,
    stages: stagesOf(trace),
    isPossible: trace.isPossible,
  };
  return {
    stages: stagesOfQats(run, about),
    ...maps,
    'local-maxima': localMaximaMaps(noiselessMaps(problem, truth), about),
  };
}

/** Regenerates one replicate and draws it. `files` are those of the figures. */
export async function replay(
  experiment: Experiment,
  { setting, replicate, worst }: Choice,
  { folder, zoom, csv }: ReplayOptions,
): Promise<{ about: string; scores: Score[]; files: string[] }> {
  if (zoom && zoom.end > setting.n)
    throw new InputError(`--zoom goes past the end of the series, ${setting.n}.`);
  const about = `Replicate ${replicate} of ${describeSetting(setting)}`;
  const data = await regenerate(experiment, setting, replicate);
  if (csv !== undefined) await writeReplicateCsv(data, csv);

  const { observations, truth } = data;
  const workspace = new Workspace(2 * setting.n + (1 << 16));
  const errorsOf = ({ path }: DecodedPath): PathErrors => comparePaths(path, truth, workspace);
  const scores = data.decoded.map((one) => ({
    method: one.method.name,
    ...('error' in one ? { error: one.error } : errorsOf(one)),
  }));
  const decoded = data.decoded.filter((one) => 'path' in one);
  const [culprit, rival] = [worst?.method, worst?.against].map((name) =>
    decoded.find(({ method }) => method.name === name),
  );
  const pathsOf = (some: readonly DecodedPath[]): Path[] => some.map(({ path }) => path);

  const paths = decoded.map((one) => ({
    name: `${one.method.name}: d₀ = ${formatNumber(errorsOf(one).d0)} overall`,
    path: one.path,
  }));
  const closeUp = zoom ?? zoomFor(truth, pathsOf(culprit ? [culprit] : decoded), rival?.path);
  const overview = replicateFigure({ observations, truth, states: setting.m, paths }, closeUp, about);
  const files = await writeFigure(overview, join(folder, 'series'));

  const qats = [culprit, ...decoded].find((one) => one?.method.use === 'qats');
  const rivals = pathsOf(rival && qats === culprit ? [rival] : decoded);
  const specs = qats
    ? qatsFigures(setting, data, qats, rivals, `${qats.method.name} on ${about.replace('R', 'r')}`)
    : {};
  // Those of an earlier replay would pass for this one's.
  const stale = new RegExp(`^(${QATS_FIGURES.join('|')})\\.(vl\\.json|svg|png|pdf)$`);
  for (const file of await readdir(folder)) if (stale.test(file)) await rm(join(folder, file));
  for (const [name, spec] of Object.entries(specs))
    files.push(...(await writeFigure(spec, join(folder, name))));
  return { about, scores, files };
}
