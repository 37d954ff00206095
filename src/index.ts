// The public API. States and positions count from 0; replicates count from 1.
import type { writeReport as write } from './report/write-report.js';
import { asStored } from './store/powers.js';

// Models and decoding
export { decode, type DecodeOptions } from './decoders/decode.js';
export type { Problem } from './decoders/decoder.js';
export type { Emission, Random } from './hmm/emission.js';
export { expectedSegments } from './hmm/expected-segments.js';
export { logLikelihood, logProbability } from './hmm/likelihood.js';
export { logDensities } from './hmm/log-densities.js';
export { createModel, regimeAt, type Hmm, type ModelSpec } from './hmm/model.js';
export { paperModel } from './hmm/paper-model.js';
export { segmentsOf, type Path, type Segment } from './hmm/path.js';
export { posterior, type Posterior } from './hmm/posterior.js';

// Own data
export { fitModel, fitRange, type Fit, type FitOptions, type FitStart } from './hmm/fit/fit-model.js';
export type { SeriesPlot } from './report/figures/series-with-paths.js';
export { plotSeries } from './series/plot-series.js';
export { readSeries, type ReadOptions, type Series } from './series/read-series.js';

// Studies
export { loadExperiment } from './experiment/load.js';
export type { Experiment, MethodEntry, Overrides, Setting } from './experiment/types.js';
export { regenerate, type Regenerated } from './runner/regenerate.js';
export { runStudy, type RunOptions } from './runner/run.js';
export type { Shard } from './runner/shards.js';
export { readQueue, type Job } from './cluster/queue.js';
export { submitStudy, type Submission, type SubmitOptions } from './cluster/submit.js';
export type { Progress } from './runner/progress.js';
export { exportCsv } from './store/export.js';
export { mergeResults, type MergeOutcome } from './store/merge.js';
export { readResults, type Cell, type Results } from './store/read.js';
export { readStatus, type Status } from './store/status.js';

/** Writes the report of the results stored so far. The plotting libraries are loaded by the first call. */
export const writeReport: typeof write = async (experiment, folders, ...rest) =>
  (await import('./report/write-report.js')).writeReport(
    await asStored(experiment, folders.results),
    folders,
    ...rest,
  );

// The regression gate
export { checkStudy, updateBaseline, type BaselineOptions, type CheckOptions } from './gate/check.js';
export type { CheckResult, Finding } from './gate/finding.js';

// Plug-ins
export type {
  ChangePoints,
  DeparturePlugin,
  EmissionPlugin,
  MeasureContext,
  MeasurePlugin,
  MethodPlugin,
} from './plugins/types.js';

export { InputError } from './errors.js';
