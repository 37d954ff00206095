// The model of a method with `assume: fitted`.
import { messageOf } from '../errors.js';
import { fitModel } from '../hmm/fit/fit-model.js';
import { createModel, type Hmm, type Matrix, type ModelSpec } from '../hmm/model.js';
import type { Workspace } from '../kernels/workspace.js';
import type { Task } from './groups.js';

export interface FittedModel {
  readonly spec: ModelSpec;
  readonly model: Hmm;
  readonly seconds: number;
}

/** The family that a task's model is fitted from; undefined if its method is told a model. */
export function fittedFamily({ setting, method }: Task): string | undefined {
  return method.fitted ? (method.assume?.name ?? setting.emission) : undefined;
}

/** Fits a model to a series, from the number of states and the family alone. A failure is returned, to be kept. */
export function fitSeries(
  observations: Float64Array,
  states: number,
  emission: string,
  workspace: Workspace,
): FittedModel | Error {
  try {
    const start = performance.now();
    const spec = fitModel(observations, { states, emission }, { workspace }).model;
    const seconds = (performance.now() - start) / 1000;
    return { spec, model: createModel(spec), seconds };
  } catch (error) {
    return new Error(`The fit failed: ${messageOf(error)}`, { cause: error });
  }
}

/** The same model with state i called `labels[i]`. Every list in a fit's spec has an entry for each state. */
export function renumbered({ spec }: FittedModel, labels: Uint8Array): Hmm {
  const moved = <T>(list: readonly T[]): T[] => list.map((_, label) => list[labels.indexOf(label)]);
  const lists = Object.entries(spec).map(([key, value]) => [
    key,
    Array.isArray(value) ? moved(value) : value,
  ]);
  return createModel({
    ...Object.fromEntries(lists),
    transition: moved(spec.transition as Matrix).map(moved),
  });
}
