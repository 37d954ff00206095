import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Document, isSeq, visit } from 'yaml';
import { fitModel, type FitStart } from '../hmm/fit/fit-model.js';
import { ImpossibleSeriesError } from '../hmm/model-error.js';
import { evidenceOf, logForward } from '../hmm/log-forward-backward.js';
import { createModel, type ModelSpec } from '../hmm/model.js';
import { formatCount } from '../text/numbers.js';
import { inGroup } from './decode-groups.js';
import type { DecodeRequest } from './request.js';
import type { Group } from './table/collector.js';

const PROGRESS_MILLISECONDS = 5000;

/** A model as the YAML that `--model` and experiment files read: one row of numbers a line, with every digit. */
function modelText(model: ModelSpec, comment: string): string {
  const document = new Document(model, { aliasDuplicateObjects: false });
  document.commentBefore = ` ${comment}`;
  visit(document, { Seq: (_, list) => void (list.flow = !isSeq(list.items[0])) });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** Fits one model to all groups, tells how that went, and saves or shows it. */
export async function fitGroups(
  groups: readonly Group[],
  start: FitStart,
  { fitSteps, saveModel }: DecodeRequest,
  say: (line: string) => void,
): Promise<ModelSpec> {
  let lastSaid = Date.now();
  const onStep = (step: number, logLikelihood: number): void => {
    if (Date.now() - lastSaid < PROGRESS_MILLISECONDS) return;
    lastSaid = Date.now();
    say(`Baum–Welch step ${step}: log-likelihood ${logLikelihood.toFixed(3)}`);
  };
  let fit;
  try {
    fit = fitModel(
      groups.map(({ observations }) => observations),
      start,
      { maxSteps: fitSteps, onStep },
    );
  } catch (error) {
    if (error instanceof ImpossibleSeriesError && 'transition' in start) {
      // Finds the group that the position counts in.
      const model = createModel(start);
      for (const group of groups)
        inGroup(group, () => logForward(model, evidenceOf(model, group.observations)));
    }
    throw error;
  }
  const steps = formatCount(fit.logLikelihoods.length - 1, 'step');
  const course = `Baum–Welch ${fit.converged ? `converged in ${steps}` : `stopped after ${steps}, not converged`}`;
  say(`${course}.${fit.converged ? '' : ' --fit-steps allows more.'}`);
  for (const warning of fit.warnings) say(`Warning: ${warning}`);
  if (saveModel === undefined) {
    say(
      modelText(fit.model, 'The fitted model. --save-model FILE keeps it.').trimEnd().replace('\n\n', '\n'),
    );
    return fit.model;
  }
  const isJson = saveModel.toLowerCase().endsWith('.json');
  await mkdir(dirname(saveModel), { recursive: true });
  await writeFile(saveModel, isJson ? `${JSON.stringify(fit.model)}\n` : modelText(fit.model, `${course}.`));
  say(`Model: ${saveModel}`);
  return fit.model;
}
