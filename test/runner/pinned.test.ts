// A seed's results must not change unnoticed. If this fails, either the change is a fault, or the version of the
// generator or of the method has to rise, so that stored rows go stale, and only then the pinned file be renewed.
import { expect, it } from 'vitest';
import { exportCsv, readResults, runStudy } from '../../src/index.js';
import { toCsv } from '../../src/text/csv.js';
import { scratch, timeless } from '../cli/harness.js';
import { study } from './support.js';

it('stores the same errors and keys as ever for a seeded study', async () => {
  const experiment = await study({
    replicates: 2,
    grid: [
      { n: [1001, 100001], m: [2, 5], s: 21, sigma: 1 },
      { n: 10001, m: 3, s: 101, sigma: 1, nu: [1, 10] },
      { n: 10001, m: 2, s: 101, sigma: 1, emission: 'student-t', df: 3 },
    ],
    methods: ['qats', 'viterbi', 'pmap'],
  });
  const results = scratch();
  await runStudy(experiment, { results, workers: 1 });
  const rows = timeless([...exportCsv(experiment, await readResults(experiment, results))].join(''));
  await expect(toCsv([Object.keys(rows[0]), ...rows.map(Object.values)])).toMatchFileSnapshot('pinned.csv');
});
