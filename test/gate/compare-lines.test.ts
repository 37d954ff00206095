import { expect, it } from 'vitest';
import type { BaselineLine } from '../../src/gate/baseline.js';
import { compareLines } from '../../src/gate/compare-lines.js';
import { conclude } from '../../src/gate/finding.js';
import { createStream } from '../../src/simulate/stream.js';

function series(values: number[], rest: Partial<BaselineLine> = {}): BaselineLine {
  return { setting: 'n=10', method: 'a', aspect: 'accuracy', measure: 'd0', id: 'x', values, ...rest };
}

const compare = (before: number[], after: number[], tolerance = 0.05) =>
  compareLines([series(before)], [series(after)], tolerance);

/** Data sets of very different difficulty, so that only a paired comparison can see a small change. */
const uneven = Array.from({ length: 40 }, (_, i) => 1 + 10 * i);

it('gives the paired interval, as a share of the baseline’s mean', () => {
  // R: t.test(c(1, 2, 4, 6, 7))$conf.int is 0.8343655 to 7.1656345.
  const [finding] = compare([10, 20, 30, 40, 100], [11, 22, 34, 46, 107]);
  expect(finding).toMatchObject({ verdict: 'undecided', before: 40, after: 44 });
  expect(finding.change.low).toBeCloseTo(0.8343655 / 40, 6);
  expect(finding.change.high).toBeCloseTo(7.1656345 / 40, 6);
});

it('does not tolerate a rare large error that may well be more common than it looks', () => {
  // Student's interval would end at +4.8%. But if 6 in 100 were hit, 6% of runs would still show 2 or fewer.
  const before = Array(100).fill(1);
  expect(compare(before, before.with(3, 2).with(70, 2))).toMatchObject([{ verdict: 'undecided' }]);
});

it.each([
  [1, 'identical'],
  [1.02, 'tolerated'],
  [1.05, 'undecided'],
  [1.1, 'regression'],
  [0.9, 'better'],
])('judges errors times %d as %s', (factor, verdict) => {
  const scaled = uneven.map((value) => value * factor);
  expect(compare(uneven, scaled)).toMatchObject([{ verdict }]);
});

it('allows for the number of comparisons', () => {
  // Each of 50 methods is worse by just the tolerance. One 95% interval each would raise an alarm in 72% of checks.
  const random = createStream('multiplicity');
  const names = Array.from({ length: 50 }, (_, i) => `method ${i}`);
  const baseline = names.map((method) => series(Array(20).fill(1), { method }));
  let alarms = 0;
  for (let check = 0; check < 300; check++) {
    const current = baseline.map((one) => ({
      ...one,
      values: one.values.map(() => 1.05 + 0.1 * random.normal()),
    }));
    alarms += Number(compareLines(baseline, current, 0.05).some(({ verdict }) => verdict === 'regression'));
  }
  expect(alarms / 300).toBeLessThanOrEqual(0.05);
});

it('fails errors where the baseline had none, however small', () => {
  expect(compare([0, 0, 0, 0], [1e-6, 1e-6, 1e-6, 1.1e-6])).toMatchObject([{ verdict: 'regression' }]);
});

it('does not pass a change that one replicate cannot judge', () => {
  expect(compare([1], [100])).toMatchObject([{ verdict: 'error' }]);
  expect(compare([1], [1])).toMatchObject([{ verdict: 'identical' }]);
});

it('compares the replicates that both sides have', () => {
  expect(compare([1, 2, 3], [1, 2])).toMatchObject([{ verdict: 'identical' }]);
  expect(compare([1, 2], [1, 2, 99])).toMatchObject([{ verdict: 'identical' }]);
});

it('counts values that are not finite, apart from the others', () => {
  const some = uneven.map((value, i) => (i % 2 ? Infinity : value));
  expect(compare(uneven, some)).toMatchObject([
    { measure: 'd0', verdict: 'identical' },
    { measure: 'd0 not finite', verdict: 'regression', after: 0.5 },
  ]);
  expect(compare(some, some)).toMatchObject([{ verdict: 'identical' }, { verdict: 'identical' }]);
});

it('reports a measure of unknown direction without failing', () => {
  const findings = compareLines([series([1, 1])], [series([9, 9])], 0.05, new Set(['d0']));
  expect(findings).toMatchObject([{ verdict: 'changed', change: { value: 8 } }]);
});

it('names what either side lacks, once and at its widest', () => {
  const grid = (settings: string[], methods: string[]) =>
    settings.flatMap((setting) => methods.map((method) => series([1], { setting, method })));
  const probes = series([5], { setting: 's1', aspect: 'work', measure: 'probes' });
  const findings = compareLines(
    [...grid(['s1', 's2'], ['a', 'b']), probes],
    grid(['s1', 's2', 's3'], ['a']),
    0,
  );
  const missing = { verdict: 'missing', aspect: 'accuracy', detail: 'in the baseline, but not in this run' };
  expect(findings.filter(({ verdict }) => verdict === 'missing')).toEqual([
    { ...missing, method: 'b' },
    { ...missing, aspect: 'work', setting: 's1', method: 'a', measure: 'probes' },
    { ...missing, setting: 's3', detail: 'in this run, but not in the baseline' },
  ]);
});

it('pairs nothing that saw other data, and fails a check that compared nothing', () => {
  const findings = compareLines([series([1, 2])], [series([1, 2], { id: 'y' })], 0.05);
  expect(findings).toMatchObject([{ verdict: 'error', detail: expect.stringContaining('other data') }]);
  expect(conclude('x', [], ['accuracy'], [])).toMatchObject({
    passed: false,
    findings: [{ verdict: 'error', detail: 'nothing was compared' }],
  });
});
