import { join } from 'node:path';
import { expect } from 'vitest';
import { InputError } from '../../src/errors.js';
import { loadExperiment } from '../../src/experiment/load.js';
import { scratch } from '../cli/harness.js';

/** Loads an experiment from its text, with other files beside it. */
export function load(text, { files = {}, ...overrides } = {}) {
  return loadExperiment(join(scratch({ 'study.yaml': text, ...files }), 'study.yaml'), overrides);
}

/** The message with which a promise is refused as bad input. */
export async function refusal(promise) {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

/** A small experiment with one key a line: n is on line 3, m on 4, s on 5, sigma on 6, and further keys follow. */
export function study({ grid = {}, methods = '[qats]', rest = '' } = {}) {
  const values = Object.entries({ n: 1001, m: 2, s: 11, sigma: 1, ...grid });
  const lines = values.map(([key, value]) => (value === null ? '' : `  ${key}: ${value}`));
  return ['seed: 1', 'grid:', ...lines, `methods: ${methods}`, rest].join('\n');
}

/** All that decides which rows an experiment wants. */
export function idsOf({ settings, methods }) {
  return { settings: settings.map(({ id }) => id), methods: methods.map(({ id }) => id).sort() };
}
