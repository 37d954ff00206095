// `decode --fit`: one model for all groups, how the fit went, and the model to keep.
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Document, isSeq, visit } from 'yaml';
import { decode } from '../decoders/decode.js';
import { fitModel, fitRange, type Fit, type FitOptions } from '../hmm/fit/fit-model.js';
import { ImpossibleSeriesError } from '../hmm/model-error.js';
import { createModel, type ModelSpec } from '../hmm/model.js';
import { formatCount } from '../text/numbers.js';
import { terminalTable } from '../text/terminal.js';
import { scoreGroups } from './decode-groups.js';
import type { DecodeRequest } from './request.js';
import type { Group } from './table/collector.js';

const PROGRESS_MILLISECONDS = 5000;

type Say = (line: string) => void;

/** A model to start from, or the numbers of states to try. */
export type FitChoice = ModelSpec | Parameters<typeof fitRange>[1];

function progress(say: Say): FitOptions['onStep'] {
  let lastSaid = Date.now();
  return (step, logLikelihood) => {
    if (Date.now() - lastSaid < PROGRESS_MILLISECONDS) return;
    lastSaid = Date.now();
    say(`Baum–Welch step ${step}: log-likelihood ${logLikelihood.toFixed(3)}`);
  };
}

function fitsOf(groups: readonly Group[], start: FitChoice, options: FitOptions): Fit[] {
  const series = groups.map(({ observations }) => observations);
  if (!('transition' in start)) return fitRange(series, start, options);
  try {
    return [fitModel(series, start, options)];
  } catch (error) {
    // This throws it again, with the group that the position counts in.
    if (error instanceof ImpossibleSeriesError) scoreGroups(groups, () => createModel(start));
    throw error;
  }
}

const statesOf = ({ model }: Fit): number => model.transition.length;

function comparison(fits: readonly Fit[], best: Fit): string {
  const rows = fits.map((fit) => [
    ...[statesOf(fit), fit.parameters].map(String),
    ...[fit.logLikelihoods[fit.logLikelihoods.length - 1], fit.aic, fit.bic].map((score) => score.toFixed(3)),
    [
      fits.length > 1 && fit === best && 'best by BIC',
      !fit.converged && 'not converged',
      fit.warnings.length > 0 && 'has a doubtful state',
    ]
      .filter(Boolean)
      .join(', '),
  ]);
  const table = terminalTable([['states', 'parameters', 'log-likelihood', 'AIC', 'BIC', ''], ...rows]);
  const isAtEnd = fits.length > 1 && best === fits.at(-1);
  return isAtEnd
    ? `${table}The best is the largest that was tried, so more states may fit better still.`
    : table.trimEnd();
}

/**
 * The fitted model, for use on other series. Fitted to one series, `initial` is 1 for the state in which that began,
 * and would force any other to begin there. So it gains one more start, spread as the states are over the data.
 */
function forOtherSeries(fitted: ModelSpec, groups: readonly Group[], start: FitChoice): ModelSpec {
  const model = createModel(fitted);
  const counts = new Float64Array(model.states).fill(1);
  for (const { observations } of groups) {
    for (const state of decode(model, observations, { method: 'viterbi' })) counts[state]++;
  }
  // Zeros of the start stay zero.
  if ('transition' in start) start.initial?.forEach((share, i) => share === 0 && (counts[i] = 0));
  const total = counts.reduce((sum, count) => sum + count);
  const initial = Array.from(
    model.initial,
    (share, i) => (groups.length * share + counts[i] / total) / (groups.length + 1),
  );
  return { ...fitted, initial };
}

/** A model as the YAML that `--model` and experiment files read: one row of numbers a line, with every digit. */
function modelText(model: ModelSpec, comment: string): string {
  const document = new Document(model, { aliasDuplicateObjects: false });
  document.commentBefore = ` ${comment}`;
  visit(document, { Seq: (_, list) => void (list.flow = !isSeq(list.items[0])) });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** Fits one model to all groups, tells how that went, and saves or shows it. Of several it takes the best by BIC. */
export async function fitGroups(
  groups: readonly Group[],
  start: FitChoice,
  { fitSteps: maxSteps = 500, saveModel }: DecodeRequest,
  say: Say,
): Promise<ModelSpec> {
  const fits = fitsOf(groups, start, { maxSteps, onStep: progress(say) });
  const fit = fits.reduce((best, other) => (other.bic < best.bic ? other : best));
  say(comparison(fits, fit));
  const taken = fit.logLikelihoods.length - 1;
  const steps = formatCount(taken, 'step');
  const course = `Baum–Welch ${fit.converged ? `converged in ${steps}` : `stopped after ${steps}, not converged`}.`;
  say(!fit.converged && taken >= maxSteps ? `${course} --fit-steps allows more.` : course);
  for (const warning of fit.warnings) say(`Warning: ${warning}`);

  const kept = forOtherSeries(fit.model, groups, start);
  const eased = 'initial is eased, so that other series may start in other states.';
  if (saveModel === undefined) {
    say(
      modelText(kept, `The fitted model, which --save-model FILE keeps. ${eased}`)
        .trimEnd()
        .replace('\n\n', '\n'),
    );
  } else {
    await mkdir(dirname(saveModel), { recursive: true });
    await writeFile(
      saveModel,
      /\.json$/i.test(saveModel) ? `${JSON.stringify(kept)}\n` : modelText(kept, `${course} ${eased}`),
    );
    say(`Model: ${saveModel}`);
  }
  return fit.model;
}
