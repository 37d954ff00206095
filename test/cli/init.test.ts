import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { idsOf, load } from '../experiment/files.js';
import { cli, scratch } from './harness.js';

test('init writes the same valid experiment as YAML and as JSON', async () => {
  const folder = scratch();
  const names = ['new folder/study.yaml', 'study.json'];
  for (const name of names) expect((await cli(folder, 'init', name)).status).toBe(0);
  const [yaml, json] = await Promise.all(names.map((name) => loadExperiment(join(folder, name))));
  expect(idsOf(json)).toEqual(idsOf(yaml));
  expect(existsSync(new URL(JSON.parse(json.source).$schema))).toBe(true);

  const uncommented = yaml.source.replace(
    /# (?=nu:|k:|- |measures:|departures:|figures:|model:| {2}\w+:)/g,
    '',
  );
  const withoutSweeps = uncommented.replace(/^ {2}(m|s|sigma):.*\n/gm, '');
  const full = await load(withoutSweeps, { files: { 'my-method.ts': '' } });
  expect([full.methods.length, full.measures.length, full.settings[0].emission]).toEqual([7, 3, 'poisson']);
});

test('init replaces no file', async () => {
  const folder = scratch({ 'study.yaml': 'mine' });
  expect(await cli(folder, 'init', 'study.yaml')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists already'),
  });
  expect(readFileSync(join(folder, 'study.yaml'), 'utf8')).toBe('mine');
});
