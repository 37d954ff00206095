import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { implementations } from '../../src/decoders/decoder.js';
import type { DecodeRequest } from '../../src/series/request.js';
import { refusedFiles, savedFiles } from './data-files.js';
import { fileOf, folder, runDecode, stay } from './run-decode.js';

const methods = ['qats', 'viterbi', 'pmap'];

describe.each(implementations)('decode, %s', (implementation) => {
  const run = (method: string, y: readonly number[], changes = {}) =>
    runDecode(y, changes, { method, implementation });

  it("gives the paths of the authors' package", async () => {
    const references = JSON.parse(readFileSync('test/reference/paths.json', 'utf8'));
    expect(references).toHaveLength(32);
    for (const reference of references) {
      for (const method of methods) {
        const options = method === 'qats' ? reference.options : {};
        const { segments } = await runDecode(reference.y, reference.model, {
          method,
          implementation,
          options,
        });
        expect(
          segments.map(([start, , state]) => [start, state]),
          reference.name,
        ).toEqual(reference[method]);
      }
    }
  });

  // These values come from enumerating every path.
  it.each([
    ['one point', [1], {}, [2], 0.690499],
    ['densities that all underflow', [0, 0, -20, 0], {}, [1, 1, 1, 1], -19995.474642],
    ['a gap', [0, NaN, 0, 1, 1], {}, [1, 1, 1, 2, 2], 2.235043],
    ['a chain that never moves', [-10, 12], { transition: stay(1) }, [2, 2], -12097.925854],
  ])('copes with %s', async (_, y, changes, path, logLikelihood) => {
    for (const method of methods)
      expect(await run(method, y, changes)).toMatchObject({ path, logLikelihood });
  });

  it('respects an absorbing state', async () => {
    const changes = {
      initial: [1, 0],
      transition: [
        [0.9, 0.1],
        [0, 1],
      ],
    };
    for (const method of methods) {
      expect(await run(method, [0, 1, 1, 0], changes)).toMatchObject({
        path: [1, 2, 2, 2],
        logProbability: -46.767999,
      });
    }
  });

  it('finds the only possible path', async () => {
    for (const method of methods) {
      const { path } = await run(method, Array(7).fill(0), { initial: [1, 0], transition: stay(0) });
      expect(path).toEqual([1, 2, 1, 2, 1, 2, 1]);
    }
  });

  it('does not assume that staying is likelier', async () => {
    expect((await run('viterbi', [0, 0.5, 0.5, 0.5, 0.5], { transition: stay(0.2) })).path).toEqual([
      1, 2, 1, 2, 1,
    ]);
  });

  it('warns of an impossible path, and only of that', async () => {
    const model = {
      initial: [0.4, 0.3, 0.3],
      transition: [
        [1, 0, 0],
        [0, 1, 0],
        [0, 1, 0],
      ],
      means: [0, 0, 0],
      sds: 1,
    };
    const [viterbi, pmap] = [await run('viterbi', [0, 0], model), await run('pmap', [0, 0], model)];
    expect([viterbi.path, pmap.path, pmap.logProbability]).toEqual([[1, 1], [1, 2], -Infinity]);
    expect(pmap.said).toContain('The path is impossible');
    expect(viterbi.said).not.toContain('impossible');
  });

  it("gives the paper's example", async () => {
    const [y, model] = [[1, 4, -1, 1], { transition: stay(2 / 3), means: [1, 2], sds: 2 }];
    for (const method of ['qats', 'viterbi']) {
      expect(await run(method, y, model)).toMatchObject({ path: [1, 1, 1, 1], logProbability: -9.982885 });
    }
    expect((await run('pmap', y, model)).path).toEqual([2, 2, 1, 1]);
  });

  it('keeps a wild value from changing the path far from it', async () => {
    const y = Array.from({ length: 3000 }, (_, k) => Math.floor(k / 500) % 2);
    for (const method of methods) {
      const { path } = await run(method, y.with(250, 1e30));
      expect(path.filter((state, k) => Math.abs(k - 250) > 3 && state !== y[k] + 1)).toEqual([]);
    }
  });

  it('names the position of an impossible observation', async () => {
    const model = { emission: 'poisson', means: undefined, sds: undefined, rates: [1, 5] };
    for (const method of methods)
      await expect(run(method, [1, 4, -1, 2], model)).rejects.toThrow('position 3');
  });
});

describe('a model file', () => {
  it('may round its rows, but not miss 1', async () => {
    const row = [0.7, 0.2, 0.1];
    expect((await runDecode([2], { transition: [row, row, row], means: [0, 1, 2], sds: 0.1 })).path).toEqual([
      3,
    ]);
    await expect(
      runDecode([0], {
        transition: [
          [0.9, 0.1],
          [0.9, 0.2],
        ],
      }),
    ).rejects.toThrow('row 2 sums to 1.1');
  });

  it('is refused with 300 states', async () => {
    const means = Array.from({ length: 300 }, (_, i) => i);
    const transition = means.map((i) => means.map((j) => Number(i === j)));
    await expect(runDecode([299], { transition, means, sds: 1 })).rejects.toThrow('1 to 255 states');
  });
});

describe('a data file', () => {
  it('gives the same segments however it was saved', async () => {
    for (const [name, content, options] of savedFiles) {
      const { printed } = await runDecode(
        content,
        {
          transition: [
            [0.9, 0.1],
            [0.2, 0.8],
          ],
        },
        options,
      );
      expect(printed, name).toBe('start,end,state\n1,3,1\n4,5,2\n');
    }
  });

  it('is refused by name where it is unclear', async () => {
    for (const [, content, message, options] of refusedFiles) {
      await expect(runDecode('', {}, { ...options, data: fileOf(content, 'csv') })).rejects.toThrow(message);
    }
  });
});

describe('--fit', () => {
  async function fit(data: string | number[], changes = {}, request: DecodeRequest = {}) {
    const saveModel = join(folder, 'fitted', 'model.yaml');
    const result = await runDecode(data, changes, { fit: true, saveModel, ...request });
    return { ...result, saveModel, model: parse(readFileSync(saveModel, 'utf8')) };
  }
  const y = [0.1, -0.1, 0, 0.05, 0.9, 1.1, 1, 0.02];

  it('survives a starting mean far from all data', async () => {
    const { model, said } = await fit(y, { means: [0, 1000] });
    expect([model.initial, model.transition, model.means, model.sds].flat(2).every(Number.isFinite)).toBe(
      true,
    );
    expect(said).toContain('Warning: State 2 explains none of the data');
  });

  it('keeps a row for a state seen only at the last position', async () => {
    const { model, path } = await fit([0.1, -0.1, 0, 0.05, 5], { means: [0, 5] });
    expect(path).toEqual([1, 1, 1, 1, 2]);
    expect(model.transition[1][0] + model.transition[1][1]).toBeCloseTo(1, 12);
  });

  it('holds a variance at its floor', async () => {
    const { model, said, logLikelihood } = await fit([0, 0, 0, 0, 0.9, 1.1, 1]);
    expect(model.sds[0]).toBeCloseTo(2e-4, 12);
    expect(said).toMatch(/Warning: State 1 .* variance floor/);
    expect(Number.isFinite(logLikelihood)).toBe(true);
  });

  it('orders the states by mean, whichever way they start', async () => {
    const one = await fit(y, {
      transition: [
        [0.9, 0.1],
        [0.3, 0.7],
      ],
      sds: [0.2, 0.3],
    });
    const swapped = await fit(y, {
      transition: [
        [0.7, 0.3],
        [0.1, 0.9],
      ],
      means: [1, 0],
      sds: [0.3, 0.2],
    });
    const numbers = ({ model }: typeof one) =>
      [model.initial, model.transition, model.means, model.sds].flat(2);
    expect(numbers(swapped)).toEqual(numbers(one).map((value) => expect.closeTo(value, 10)));
    expect(swapped.model.means).toEqual([expect.closeTo(0.014), expect.closeTo(1)]);
  });

  it('saves a model that decodes alike', async () => {
    const fitted = await fit(
      [0, 1, 0, 0, 9, 12, 8, 1, 0],
      {},
      { model: undefined, states: { from: 2, to: 2 }, emission: 'Poisson' },
    );
    const again = await runDecode([0, 1, 0, 0, 9, 12, 8, 1, 0], {}, { model: fitted.saveModel });
    expect(again.path).toEqual([1, 1, 1, 1, 2, 2, 2, 1, 1]);
    // Only the chance of the first state differs.
    expect(again.logLikelihood).toBeCloseTo(fitted.logLikelihood + Math.log(fitted.model.initial[0]), 3);
  });

  it.each([false, true])('decodes groups apart (fit: %s)', async (fit) => {
    const table = 'g,y\na,NA\na,NA\nb,0\nb,0.1\nb,1\nb,1.1\n=c,0.05\n';
    const { printed } = await runDecode(
      table,
      { initial: [0.6, 0.4] },
      { group: 'g', fit, method: 'viterbi' },
    );
    expect(printed).toMatch(
      /^group,start,end,state\n(a,1,2,1|a,1,1,1\na,2,2,2)\nb,1,2,1\nb,3,4,2\n'=c,1,1,1\n$/,
    );
  });

  it('lets no group influence the next', async () => {
    const { path } = await runDecode('g,y\na,1\na,1\nb,0.49\n', {}, { group: 'g' });
    expect([path, (await runDecode([1, 1, 0.49])).path]).toEqual([
      [2, 2, 1],
      [2, 2, 2],
    ]);
  });
});

it.each([
  [{ model: undefined }, 'Give a model'],
  [{ states: { from: 2, to: 2 }, fit: true }, 'the model file settles both'],
  [{ saveModel: 'x.yaml' }, '--save-model needs --fit'],
  [{ plot: 'x.pdf' }, '.svg, .png'],
  [{ method: 'vitterbi' }, 'Did you mean "viterbi"'],
  [{ options: { seed: 7 } }, 'Did you mean --seeds?'],
  [{ options: { seeds: 0 } }, 'seeds'],
  [{ method: 'pmap', options: { minWindow: 4 } }, '--min-window for pmap. It belongs to --method qats'],
  [{ data: 'missing.csv' }, 'missing.csv: There is no such file'],
])('refuses %j', async (request, message) => {
  await expect(runDecode([0], {}, request)).rejects.toThrow(message);
});

it('never writes a model over the data', async () => {
  const data = fileOf('0\n1\n', 'csv');
  await expect(runDecode('', {}, { data, fit: true, saveModel: data })).rejects.toThrow('overwrite the data');
});
