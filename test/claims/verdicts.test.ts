import { expect, test } from 'vitest';
import { exceptionTable } from '../../src/report/tables/claims.js';
import { claiming, judged } from './support.js';

const statistic = 'median(d0(qats))';
const counting = (_, __, r) => ({ d0: r });
const bySetting = ({ s }) => ({ d0: s });
const grid = { s: '[2, 3, 6, 11]' };

// The median of 1, …, 100 is 50.5, with the interval 40 to 61.
test.each([
  ['at most 61', 'holds'],
  ['below 61', 'undecided'],
  ['at most 40', 'undecided'],
  ['below 40', 'fails'],
  ['at least 40', 'holds'],
  ['> 40', 'undecided'],
  ['above 61', 'fails'],
  ['30 to 70', 'holds'],
  ['45 to 55', 'undecided'],
  ['62 to 70', 'fails'],
])('"%s" %s', async (bound, verdict) => {
  const experiment = await claiming({ statistic, bound, paper: 50 }, { replicates: 100 });
  expect(judged(experiment, counting)).toMatchObject({
    verdict,
    ours: '50.5 (40 to 61)',
    evidence: '100 replicates.',
  });
});

test('one setting outside the bound refutes a claim about all, and is named', async () => {
  const judgement = judged(await claiming({ statistic, bound: '1 to 10' }, { grid }), bySetting);
  expect(judgement).toMatchObject({
    verdict: 'fails',
    ours: 'lowest: 2 (2 to 2) at s=2; highest: 11 (11 to 11) at s=11',
    evidence: 'Of 4 cases 3 within, 1 outside, 0 open. 50 replicates.',
  });
  expect(exceptionTable([judgement]).rows).toEqual([
    ['1', 's=11', 'outside', '11 (11 to 11)', '1 to 10', '50'],
  ]);
});

test.each([
  [0.75, 'holds', '2nd highest: 6 (6 to 6) at s=6'],
  [0.76, 'fails', 'highest: 11 (11 to 11) at s=11'],
])('with three of four settings within the bound, a share of %d %s', async (share, verdict, ours) => {
  const experiment = await claiming({ statistic, bound: 'at most 10', share }, { grid });
  expect(judged(experiment, bySetting)).toMatchObject({ verdict, ours });
});

test.each([
  [statistic, 5],
  ['mean(d0(qats))', 29],
  ['correlation(d0(qats), d0(viterbi))', 29],
])('%s is undecided on %d replicates, however clear they look', async (few, replicates) => {
  const claim = { statistic: few, bound: 'at most 1000' };
  const { verdict, evidence } = judged(await claiming(claim, { replicates }), counting);
  expect([verdict, evidence]).toEqual(['undecided', expect.stringContaining('Too few replicates')]);
  expect(judged(await claiming(claim, { replicates: replicates + 1 }), counting).verdict).toBe('holds');
});

test('settings that --only leaves out keep a claim from holding, but not from failing', async () => {
  const claim = { statistic, bound: 'at most 10' };
  const part = judged(await claiming(claim, { grid, only: 's=2,3' }), bySetting);
  expect(part).toMatchObject({ verdict: 'undecided', ours: 'highest: 3 (3 to Inf) at s=3' });
  expect(part.evidence).toContain('No results in 2');
  expect(judged(await claiming(claim, { grid, only: 's=11' }), bySetting).verdict).toBe('fails');
  const none = judged(await claiming(claim, { grid, only: 'method=viterbi' }), bySetting);
  expect(none).toMatchObject({ verdict: 'undecided', ours: '–' });
});

test('a slope is not taken over a part of its settings', async () => {
  const experiment = await claiming({ statistic: 'slope(d0(qats), s)', bound: 'above 0' }, { grid });
  expect(judged(experiment, bySetting).verdict).toBe('holds');
  expect(judged(experiment, (setting) => (setting.s < 11 ? bySetting(setting) : undefined)).verdict).toBe(
    'undecided',
  );
});

test('a failed row takes its partner with it, and is mentioned', async () => {
  const experiment = await claiming({ statistic: 'mean(d0(qats) - d0(viterbi))', bound: 0 });
  const row = (_, method, r) => (method === 'qats' && r % 10 === 0 ? null : { d0: r });
  expect(judged(experiment, row)).toMatchObject({
    verdict: 'holds',
    evidence: '45 replicates. Failed replicates left out.',
  });
});

test.each(['median(d0(qats) / d0(viterbi))', 'median(log(d0(qats)))'])(
  '%s is undecided if a value is undefined',
  async (text) => {
    const experiment = await claiming({ statistic: text, bound: 'at least 0' });
    const { verdict, evidence } = judged(experiment, (_, __, r) => ({ d0: r - 1 }));
    expect([verdict, evidence]).toEqual(['undecided', expect.stringContaining('undefined')]);
  },
);

test('times from two machines are neither pooled nor compared, while errors are', async () => {
  const pooled = (_, __, r) =>
    r > 20 ? { seconds: 1, d0: 1, machine: 1 } : { seconds: 9, d0: 1, machine: 0 };
  expect(judged(await claiming({ statistic: 'mean(seconds(qats))', bound: 1 }), pooled)).toMatchObject({
    verdict: 'holds',
    evidence: '30 replicates. Times from other machines left out.',
  });
  expect(judged(await claiming({ statistic, bound: 1 }), pooled).evidence).toBe('50 replicates.');
  const apart = (_, method) => ({ seconds: 1, machine: method === 'qats' ? 0 : 1 });
  const ratio = await claiming({ statistic: 'median(seconds(qats)) / median(seconds(viterbi))', bound: 1 });
  expect(judged(ratio, apart)).toMatchObject({
    verdict: 'undecided',
    evidence: 'Times from other machines left out.',
  });
});
