import fc from 'fast-check';
import { expect, it } from 'vitest';
import { segmentsOf } from '../../src/hmm/path.js';
import { comparePaths } from '../../src/kernels/compare-paths.js';
import { RESERVED_BYTES } from '../../src/kernels/load.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { createStream } from '../../src/simulate/stream.js';

const workspace = new Workspace(1 << 20);

it('measures d₀, d₂ and segments as their definitions do', () => {
  const run = fc.tuple(fc.nat(254), fc.nat(254), fc.boolean(), fc.integer({ min: 1, max: 40 }));
  fc.assert(
    fc.property(fc.array(run, { minLength: 1 }), (runs) => {
      const path = Uint8Array.from(runs.flatMap(([a, , , length]) => Array(length).fill(a)));
      const truth = Uint8Array.from(runs.flatMap(([a, b, same, length]) => Array(length).fill(same ? a : b)));
      const mean = (term) =>
        Array.from(path, (state, k) => term(state - truth[k])).reduce((a, b) => a + b) / path.length;
      expect(comparePaths(path, truth, workspace)).toEqual({
        d0: mean((difference) => Number(difference !== 0)),
        d2: Math.sqrt(mean((difference) => difference ** 2)),
        segments: segmentsOf(path).length,
      });
    }),
    { seed: 1 },
  );
});

function worstRelativeError(kernel, exact, values) {
  const table = workspace.float64(values.length);
  table.set(values);
  workspace.kernels[kernel](table.byteOffset, table.byteOffset + table.byteLength);
  return Math.max(...values.map((x, i) => Math.abs(table[i] - exact(x)) / Math.abs(exact(x) || 1)));
}

const random = createStream('vector math');
const exponents = [0, -230, ...Array.from({ length: 20_000 }, () => -230 * random.uniform() ** 4)];

it('exponentiates to the last digits, down to the floor', () => {
  expect(worstRelativeError('exponentiate', Math.exp, exponents)).toBeLessThan(2e-15);
  expect(worstRelativeError('exponentiate', () => 1e-100, [-231, -Infinity])).toBeLessThan(1e-13);
});

it("reserves room for all of the kernels' own tables", () => {
  expect(workspace.kernels.staticBytes()).toBeLessThanOrEqual(RESERVED_BYTES);
});

it('surveys every value, whatever the length', () =>
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.integer(), fc.constantFrom(NaN, 0.5, 3)), { minLength: 1 }),
      (values) => {
        const found = workspace.float64(4);
        workspace.kernels.survey(workspace.copy(values), values.length, true, found.byteOffset);
        const observed = values.filter((value) => !Number.isNaN(value));
        const [hasGaps, isWhole] = [values.includes(NaN), !values.includes(0.5)];
        expect([...found]).toEqual([Math.min(...observed), Math.max(...observed), +hasGaps, +isWhole]);
      },
    ),
    { seed: 1 },
  ));

it('refuses more than a workspace holds', () => {
  expect(() => new Workspace(1000).float64(1e6)).toThrow(/full/);
  expect(() => new Workspace(5e9)).toThrow(/limit of 4 GiB/);
});

it('takes logarithms to the last digits', () => {
  expect(
    worstRelativeError(
      'takeLogarithms',
      Math.log,
      exponents.flatMap((x) => [Math.exp(x), Math.exp(-x)]),
    ),
  ).toBeLessThan(2e-15);
});
