// Mean errors against those of the authors' package, by the rule in test/reference/README.md.
// A quick subset runs by default. ALL_REFERENCE_ROWS=1 runs every row with the reference's own replicate counts.
import { readFileSync } from 'node:fs';
import { mean, sampleStandardDeviation } from 'simple-statistics';
import { expect, it } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { dataGroups } from '../../src/runner/groups.js';
import { Simulation } from '../../src/runner/replicate.js';
import { readCsv } from '../text/read-csv.js';

const everything = Boolean(process.env.ALL_REFERENCE_ROWS);
const reference = readCsv(readFileSync(new URL('../reference/accuracy.csv', import.meta.url)), {
  numbers: true,
});
const experiment = await loadExperiment('paper');
const rowsOf = (setting) =>
  reference.filter((row) => ['n', 'm', 's', 'sigma'].every((key) => row[key] === setting[key]));
const known = dataGroups(experiment).filter(({ setting }) => rowsOf(setting).length > 0);
const chosen = known.filter(
  ({ setting: { n, s } }) => everything || (n === 1001 && s >= 11) || (n === 10001 && s === 51),
);

it('finds all 176 reference settings in the shipped paper grid', () => expect(known).toHaveLength(176));

it.each(chosen)('agrees at n $setting.n, m $setting.m, s $setting.s, σ $setting.sigma', async (group) => {
  const rows = rowsOf(group.setting);
  const count = everything ? rows[0].replicates : 300;
  const rig = await Simulation.create(experiment, group);
  const outcomes = Array.from({ length: count }, (_, i) => rig.run(i + 1));
  group.tasks.forEach(({ method, setting }, task) => {
    const theirs = rows.find((row) => row.method === method.name);
    for (const [measure, slack] of [
      ['d0', 1 / setting.n],
      ['d2', setting.n ** -0.5],
    ]) {
      const values = outcomes.map((outcome) => outcome[task].values[measure]);
      const sd = Math.max(sampleStandardDeviation(values), theirs[`${measure}_sd`]);
      const allowed = 4 * sd * Math.sqrt(1 / count + 1 / theirs.replicates) + slack;
      expect(
        Math.abs(mean(values) - theirs[`${measure}_mean`]),
        `${method.name} ${measure}`,
      ).toBeLessThanOrEqual(allowed);
    }
  });
});
