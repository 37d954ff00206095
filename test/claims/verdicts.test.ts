import { expect, test } from 'vitest';
import { exceptionTable } from '../../src/report/verdicts.js';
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
    ours: expect.stringMatching(/^50\.5 \(40 to 61\)/),
    evidence: '100 replicates.',
  });
});

test('one setting outside the bound refutes a claim about all, and is named', async () => {
  const judgement = judged(await claiming({ statistic, bound: '1 to 10' }, { grid }), bySetting);
  expect(judgement).toMatchObject({
    verdict: 'fails',
    ours: 'from 2 (2 to 2) to 11 (11 to 11) over 4 cases; more (worse) than claimed in 1',
    evidence: 'Of 4 cases 3 within, 1 outside, 0 open. 50 replicates.',
  });
  expect(exceptionTable([judgement]).rows).toEqual([
    ['1', 's=11', 'outside', '11 (11 to 11)', '1 to 10', '50'],
  ]);
});

test.each([
  [0.75, 'holds', '2 to 11; 3 of 4 cases lie within the bound (3 must)'],
  [0.76, 'fails', '11 (11 to 11) in the highest of 4 cases; more (worse) than claimed in 1'],
])('with three of four settings within the bound, a share of %d %s', async (share, verdict, ours) => {
  const experiment = await claiming({ statistic, bound: 'at most 10', share }, { grid });
  expect(judged(experiment, bySetting)).toMatchObject({ verdict, ours });
});

test.each([
  [{ bound: '4 to 5' }, '[2, 3]', '2 (2 to 2) and 3 (3 to 3); less (better) than claimed in both'],
  [
    { bound: 'at most 1' },
    '[2, 3, 6]',
    '6 (6 to 6) in the highest of 3 cases; more (worse) than claimed in all',
  ],
  [{ bound: 'at most 2', share: 0.3 }, '[2, 3, 6]', '2 to 6; 1 of 3 cases lies within the bound (1 must)'],
  [{ bound: 'none', statistic: 'median(d0(qats) / s)' }, '[2, 3, 6]', '1 (1 to 1) in all 3 cases'],
])('%j over s = %s reads "%s"', async (claim, s, ours) => {
  expect(judged(await claiming({ statistic, ...claim }, { grid: { s } }), bySetting).ours).toBe(ours);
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
  expect(part).toMatchObject({
    verdict: 'undecided',
    ours: '3 (at least 3) in the highest of 4 cases; no value in 2 cases',
  });
  expect(part.evidence).toContain('No results in 2');
  expect(judged(await claiming(claim, { grid, only: 's=11' }), bySetting).verdict).toBe('fails');
  const none = judged(await claiming(claim, { grid, only: 'method=viterbi' }), bySetting);
  expect(none).toMatchObject({ verdict: 'undecided', ours: 'no results' });
});

test.each([
  ['none', 'from 2 (at most 2) to 3 (at least 3) over 4 cases; no value in 2 cases'],
  [
    'at most 2',
    '3 (at least 3) in the highest of 4 cases; more (worse) than claimed in 1; no value in 2 cases',
  ],
])('with the bound "%s", the line says how many cases --only left out', async (bound, ours) => {
  expect(judged(await claiming({ statistic, bound }, { grid, only: 's=2,3' }), bySetting).ours).toBe(ours);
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

test.each([
  [statistic, 'at least 70', 'less (better) than claimed'],
  ['median(-d0(qats))', 'below -70', 'more than claimed'],
])('a failure of %s %s says that we measured %s', async (text, bound, words) => {
  const { ours } = judged(await claiming({ statistic: text, bound }, { replicates: 100 }), counting);
  expect(ours.split('; ')[1]).toBe(words);
});

test.each([
  // The interval reaches 10.5 above the estimate, and must shrink to 4.5: 100 × (10.5 / 4.5)² = 544.
  ['at most 55', 100, 'about 600 replicates would settle it'],
  ['at most 46', 100, 'about 600 replicates would settle it'],
  ['at most 50.5', 100, 'the estimate lies on the bound'],
  ['at most 55', 4, 'an interval needs 6 replicates'],
])('undecided on "%s" with %d replicates: %s', async (bound, replicates, words) => {
  const { verdict, ours } = judged(await claiming({ statistic, bound }, { replicates }), counting);
  expect([verdict, ours.split('; ')[1]]).toEqual(['undecided', words]);
});

test('as many replicates as it asks for do settle a claim whose values stay as they are', async () => {
  const cycling = (_, __, r) => ({ d0: 1 + ((r - 1) % 100) });
  const claim = { statistic: 'mean(d0(qats))', bound: 'at most 53' };
  const wanted = Number(
    /about (\d+)/.exec(judged(await claiming(claim, { replicates: 100 }), cycling).ours)[1],
  );
  const verdictAt = async (replicates) => judged(await claiming(claim, { replicates }), cycling).verdict;
  expect([await verdictAt(wanted - 200), await verdictAt(wanted)]).toEqual(['undecided', 'holds']);
});

test('a claim without a bound is a finding, which gives the range of its cases', async () => {
  expect(judged(await claiming({ statistic, bound: 'none' }, { grid }), bySetting)).toMatchObject({
    verdict: 'finding',
    ours: 'from 2 (2 to 2) to 11 (11 to 11) over 4 cases',
  });
});
