import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli, main, scratch } from '../cli/harness.js';

const study = 'seed: 1\nreplicates: 2\ngrid: { n: 2001, m: 3, s: 5, sigma: 1 }\nmethods: [qats, viterbi]\n';

function benchPeer(folder, path = folder) {
  const words = [main, 'bench', 'tiny.yaml', '--peer', '--json', '--replicates', '1'];
  return spawnSync(process.execPath, words, { cwd: folder, env: { PATH: path }, encoding: 'utf8' });
}

it('times every stage in both implementations, and a whole replicate', async () => {
  const { status, stdout, stderr } = await cli(
    scratch({ 'tiny.yaml': study }),
    'bench',
    'tiny.yaml',
    '--json',
  );
  expect(status).toBe(0);
  const [{ stages }] = JSON.parse(stdout).settings;
  const decoders = ['qats', 'viterbi'].flatMap((name) =>
    ['tuned', 'textbook'].flatMap((side) => [`${name} prepare ${side}`, `${name} decode ${side}`]),
  );
  const timedOnce = stages
    .filter(({ samples }) => samples === 2)
    .map(({ stage, side }) => `${stage} ${side}`);
  expect(timedOnce).toEqual([
    'generate tuned',
    ...decoders,
    'errors tuned',
    'one pass over n·m doubles tuned',
    'replicate tuned',
  ]);
  for (const { lowerQuartile, median, upperQuartile } of stages)
    expect(0 < lowerQuartile && lowerQuartile <= median && median <= upperQuartile).toBe(true);
  expect(stderr).toMatch(/qats as stored by run +tuned/);
});

it('times plug-ins alone on a long series, each on a copy of the data, and keeps what they print out of the JSON', async () => {
  const scribbles = `export default { prepare: (problem) => problem.observations, decode(y) {
    if (y[0] === 99) throw new Error('these data were decoded before');
    y[0] = 99; console.log('hello'); return new Uint8Array(y.length); } };`;
  const methods = '[./a.mjs, { use: ./a.mjs, name: b }]';
  const folder = scratch({
    'a.mjs': scribbles,
    'long.yaml': `grid: { n: 1000001, m: 3, s: 5, sigma: 1 }\nmethods: ${methods}`,
  });
  const { status, stdout } = await cli(folder, 'bench', 'long.yaml', '--json', '--replicates=1');
  expect(status).toBe(0);
  const own = JSON.parse(stdout).settings[0].stages.filter(({ side }) => side === 'plug-in');
  expect(own.map(({ stage }) => stage).join()).toBe(
    'a prepare,a decode,b prepare,b decode,a as stored by run,b as stored by run',
  );
});

it('names a method that fails, without a stack trace', async () => {
  const fails = `export default { prepare() { throw new Error('no luck'); }, decode() {} };`;
  const folder = scratch({ 'a.mjs': fails, 'tiny.yaml': study.replace('viterbi', './a.mjs') });
  const { status, stderr } = await cli(folder, 'bench', 'tiny.yaml');
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/\nqats-lab: a failed at n=2001.*: no luck\n$/),
  ]);
});

it('says plainly that R is missing', () => {
  const { status, stderr } = benchPeer(scratch({ 'tiny.yaml': study }));
  expect([status, stderr]).toEqual([2, expect.stringContaining('no Rscript')]);
});

it('says plainly that the package is missing', () => {
  const folder = scratch({ 'tiny.yaml': study, Rscript: '#!/bin/sh\nexit 1\n' });
  chmodSync(join(folder, 'Rscript'), 0o755);
  const { status, stderr } = benchPeer(folder);
  expect([status, stderr]).toEqual([2, expect.stringContaining('is not installed')]);
});

it("finds the authors' paths identical to ours", ({ skip }) => {
  const { stdout, stderr } = benchPeer(scratch({ 'tiny.yaml': study }), process.env.PATH);
  skip(stderr.includes('--peer needs'), "the authors' R package is not installed");
  const [{ paths, stages }] = JSON.parse(stdout).settings;
  expect(paths).toEqual({ compared: 2, identical: 2 });
  expect(stages.filter(({ side }) => side === 'peer').map(({ stage }) => stage)).toContain('replicate');
});
