import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { InputError } from '../../src/errors.js';
import { loadExperiment } from '../../src/experiment/load.js';

/** A folder that holds the given files and lasts for one test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'qats-lab-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries<string | Buffer>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Loads an experiment from its text, with other files beside it. */
export function load(text, { files = {}, ...overrides } = {}) {
  return loadExperiment(join(folderWith({ 'study.yaml': text, ...files }), 'study.yaml'), overrides);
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
