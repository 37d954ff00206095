import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shippedFolder } from '../../src/experiment/paths.js';
import { loadExperiment, regenerate } from '../../src/index.js';
import { study } from '../runner/support.js';
import { need, runCells } from './interpreters.js';

test('paper-authors has the data of paper', async () => {
  const [part, whole] = [await loadExperiment('paper-authors'), await loadExperiment('paper')];
  expect(whole.settings.map(({ id }) => id)).toEqual(
    expect.arrayContaining(part.settings.map(({ id }) => id)),
  );
});

test("the authors' decoders give our errors, row for row", async (context) => {
  need(context, "the authors' R package");
  const { all, progress } = await runCells(
    await loadExperiment('paper-authors', { only: 'n=1001,s=11', replicates: 5 }),
  );
  expect(progress).toMatchObject({ done: 4 * 9 * 5, failed: 0 });
  const errors = (name) =>
    all
      .filter(({ method }) => method.name === name)
      .map(({ values }) => [values.d0, values.d2, values.segments]);
  for (const name of ['qats', 'viterbi', 'pmap']) {
    expect([errors(`authors-${name}`), errors(`textbook-${name}`)]).toEqual([errors(name), errors(name)]);
  }
});

test('without the package, its methods say where to get it', async (context) => {
  need(context, 'R');
  const text = (name) => readFileSync(join(shippedFolder, 'paper-authors', name), 'utf8');
  const absent = text('package.R').replace('requireNamespace("QATS"', 'requireNamespace("not.installed"');
  const experiment = await study(
    { methods: ['./qats.R'] },
    { 'qats.R': text('authors-qats.R'), 'package.R': absent },
  );
  const [{ error }] = (await regenerate(experiment, experiment.settings[0], 1)).decoded;
  expect(error).toMatch(/QATS is not installed. Get it from https:/);
});
