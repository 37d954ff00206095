import { expect, test } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { dataGroups } from '../../src/runner/groups.js';
import { Simulation } from '../../src/runner/replicate.js';
import { studyOf } from './support.js';

const REPLICATES = 100;

/** Median and quartiles of the change in d₀, in percent, over the 100 replicates stored with the authors' package. */
const authors = [
  { nu: 5, qats: [-3.4, -5.8, -0.1], viterbi: [-3.8, -5.6, -0.8] },
  { nu: 15, qats: [6.7, -0.9, 12.9], viterbi: [12.8, 1.7, 23.8] },
  { nu: 20, qats: [16.2, 4.2, 25.8], viterbi: [26.4, 10.5, 44.1] },
];

test("the misspecification study has the authors' medians at s = 1001", async () => {
  const experiment = await loadExperiment('misspecification', {
    only: 's=1001,nu=1,5,15,20',
    replicates: REPLICATES,
  });
  const [group] = dataGroups(experiment);
  const rig = await Simulation.create(experiment, group);
  const outcomes = Array.from({ length: REPLICATES }, (_, r) => rig.run(r + 1));
  const study = studyOf(experiment, ({ nu }, name, r) => {
    const task = group.tasks.findIndex(({ setting, method }) => setting.nu === nu && method.name === name);
    return { d0: outcomes[r - 1][task].values.d0 };
  });

  for (const { nu, ...methods } of authors) {
    const setting = experiment.settings.find((one) => one.nu === nu);
    for (const [method, [median, lower, upper]] of Object.entries(methods)) {
      const ours = study.summary(setting, method, { measure: 'd0', contrast: 'change' }).q50.value;
      // A median's standard error is 1/(2·density·√count), and half of the mass lies between the quartiles.
      const standardError = (upper - lower) * Math.sqrt(1 / 100 + 1 / REPLICATES);
      expect(Math.abs(ours - median), `${method} at ν = ${nu}`).toBeLessThan(3 * standardError);
    }
  }
}, 60_000);
