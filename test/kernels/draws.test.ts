import { expect, it } from 'vitest';
import { createModel } from '../../src/hmm/model.js';
import { paperModel } from '../../src/hmm/paper-model.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { generate } from '../../src/simulate/generate.js';
import { createStream } from '../../src/simulate/stream.js';

const workspace = new Workspace(1 << 20);
const { transition } = paperModel({ m: 3, p: 0.01, sigma: 1 });

/** The series, and the stream's next number. */
function drawn(model) {
  const random = createStream('draws');
  workspace.release();
  return [...generate(model, 10_000, random, workspace).observations, random.uniform()];
}

it.each([
  { emission: 'poisson', rates: [0, 0.3, 9.99] },
  { emission: 'poisson', rates: [10, 37.5, 400] },
  { emission: 'poisson', rates: [1, 20, 1500] },
  { emission: 'student-t', means: [-1, 0, 1e9], scales: [0.1, 1, 3], df: [0.5, 3, 200] },
  {
    emission: 'categorical',
    probabilities: [
      [0, 0.1, 0.2, 0.7],
      [0.3, 0, 0.7, 0],
      [0, 0, 1, 0],
    ],
  },
])('draws in the kernel what `sample` draws: %j', (emission) => {
  const model = createModel({ transition, ...emission });
  expect(drawn(model)).toEqual(drawn({ ...model, emission: { sample: model.emission.sample } }));
});

it('leaves the drawing to a `sample` that has been replaced', () => {
  const model = createModel({ transition, emission: 'poisson', rates: [1, 2, 3] });
  const values = drawn({ ...model, emission: { ...model.emission, sample: () => 7 } });
  expect(new Set(values.slice(0, -1))).toEqual(new Set([7]));
});
