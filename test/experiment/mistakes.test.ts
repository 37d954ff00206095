import { describe, expect, test } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { scratch } from '../cli/harness.js';
import { load, refusal, study } from './files.js';

const upTo = (count) => `[${Array.from({ length: count }, (_, i) => i + 1)}]`;

describe('a mistake is refused with its file, line and cause', () => {
  test.each([
    [{ grid: { sigma: null, sigmaa: 1 } }, 7, 'Unknown key "sigmaa". Did you mean "sigma"?'],
    [{ grid: { s: 2000 } }, 5, 's = 2000 is above n = 1001'],
    [{ grid: { s: 0 } }, 5, 's must be at least 1, not 0'],
    [{ grid: { s: 'papr' } }, 5, 'paper'],
    [{ grid: { n: 20, s: 'paper' } }, 5, 'needs n of at least 50'],
    [{ grid: { m: 1 } }, 4, 'm must be at least 2, not 1'],
    [{ grid: { m: '\n    - 2\n    - 2.5' } }, 6, 'm must be a whole number, not 2.5'],
    [{ grid: { m: '2-10' } }, 4, 'a list as [2, 3, 5]'],
    [{ grid: { m: '[]' } }, 4, 'm must not be empty'],
    [{ grid: { m: '' } }, 4, 'm must be a number, not empty'],
    [{ grid: { m: null } }, 2, 'The grid needs m'],
    [{ grid: { n: null } }, 2, 'n is missing'],
    [{ grid: { s: '[1,001]' } }, 5, 'A comma splits 1,001'],
    [{ rest: 'replicates: 10.000' }, 8, 'write 10_000'],
    [{ grid: { sigma: null, emission: 'categorical' } }, 2, 'need a model with probabilities'],
    [{ rest: '```' }, 8, 'Markdown'],
    [{ grid: { sigma: 0 } }, 6, 'sigma must be above 0, not 0'],
    [{ grid: { sigma: '0,5' } }, 6, 'Write a decimal point'],
    [{ grid: { sigma: '.inf' } }, 6, 'sigma must be a number, not Infinity'],
    [{ grid: { sigma: null } }, 2, 'The grid needs sigma'],
    [{ grid: { ν: 0.5 } }, 7, 'nu must be at least 1, not 0.5'],
    [{ grid: { σ: 2 } }, 7, 'The key "σ" is repeated (as "sigma")'],
    [{ grid: { p: 0.1 } }, 7, 'Give s or p, not both'],
    [{ grid: { df: 3 } }, 7, 'df has no meaning for normal emissions'],
    [{ grid: { methods: 'quats' } }, 7, 'Did you mean "qats"?'],
    [{ grid: { seed: 3 } }, 7, '"seed" belongs at the top level'],
    [{ rest: 'nu: 2' }, 8, '"nu" belongs under "grid"'],
    [{ rest: 'seed: 2' }, 8, 'The key "seed" is repeated'],
    [{ rest: 'replicate: 2' }, 8, 'Did you mean "replicates"?'],
    [{ rest: 'implementation: texbook' }, 8, 'Did you mean "textbook"?'],
    [{ rest: 'emission: poison' }, 8, 'Did you mean "poisson"?'],
    [{ rest: 'measures: [hausdorf]' }, 8, 'Did you mean "hausdorff"?'],
    [{ rest: 'format: 2\nnovelty: 1' }, 8, 'format 2 is newer than format 1'],
    [{ rest: '__proto__: 1' }, 8, 'Unknown key "__proto__"'],
    [{ rest: '---\nseed: 2' }, 8, 'A second YAML document'],
    [{ rest: 'model:\n\tmeans: [1, 2]' }, 9, 'tab'],
    [{ methods: '[qats, vitrbi]' }, 7, 'Did you mean "viterbi"?'],
    [{ methods: 'constructor' }, 7, 'There is no method "constructor"'],
    [{ methods: 'qats, pmap' }, 7, 'Write a list in brackets'],
    [{ methods: '\n  - qats: { seeds: 7 }' }, 8, '{ use: qats, seeds: 7 }'],
    [{ methods: '\n  - use: qats\n    seed: 7' }, 9, 'Did you mean "seeds"?'],
    [{ methods: '\n  - use: qats\n    seeds: 0' }, 9, 'seeds must be at least 1, not 0'],
    [{ methods: '\n  - qats\n  - { use: qats, seeds: 7 }' }, 9, 'Two methods are named "qats"'],
    [{ methods: '[{ use: qats, upTo: { n: 10 } }]' }, 7, 'qats would run on no setting'],
    [{ methods: '[./absent.ts]' }, 7, 'There is no plug-in file'],
    [{ grid: { n: '1e9' } }, 3, 'above the limit of 50000001'],
    [{ grid: { m: 300 } }, 4, 'above the limit of 255'],
    [{ grid: { n: '1e7', m: 100 } }, 3, 'n·m = 10000000·100 is above the limit'],
    [{ grid: { s: upTo(1000), sigma: upTo(1000), nu: upTo(1000) } }, 2, 'limit of 100000 settings'],
    [{ rest: 'replicates: 1e12' }, 8, 'above the limit of 100000000'],
    [{ rest: 'model: &self [*self]' }, 8, 'No anchor &self'],
    [{ rest: `model: ${'['.repeat(100)}${']'.repeat(100)}` }, 8, 'nested'],
  ])('%j', async (parts, line, cause) => {
    const message = await refusal(load(study(parts)));
    expect(message).toContain(cause);
    expect(message).toContain(`study.yaml:${line}: `);
  });
});

test('aliases that multiply are refused before they are written out', async () => {
  const levels = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`);
  expect(await refusal(load(['a0: &a0 [1]', ...levels].join('\n')))).toContain('limit of 250000 values');
});

test.each([
  [
    Buffer.from('seed: 1\ndescription: \xd2\xe5\xf1\xf2', 'latin1'),
    "study.yaml:2: The text's encoding is unclear",
  ],
  [`seed: [${'1,'.repeat(1_000_000)}]`, 'limit of 250000 values'],
  ['# nothing\n', 'is empty'],
  ['n,m\n1,2\n', 'must be a mapping'],
  [Buffer.from([80, 65, 82, 49, 0, 0, 21, 4]), 'not a text file'],
  [Buffer.alloc(5 * 2 ** 20, '#'), 'limit of 4 MiB'],
])('what is no experiment is refused (%#)', async (content, cause) => {
  expect(await refusal(load(content))).toContain(cause);
});

test('a missing file is answered with the nearest one', async () => {
  const folder = scratch({ 'study.yaml': study() });
  expect(await refusal(loadExperiment(`${folder}/study.yml`))).toContain('Did you mean "study.yaml"?');
  expect(await refusal(loadExperiment('quik'))).toContain('Did you mean "quick"?');
  expect(await refusal(loadExperiment(folder))).toContain('is a folder');
});

test('the size that people bring is within the limits', async () => {
  const text = study({ grid: { n: '1e7+1', m: 10 }, methods: '[qats, viterbi, pmap]' });
  expect((await load(text)).settings).toHaveLength(1);
});

test('a method is refused where its memory would pass the limit, and upTo is the way out', async () => {
  const grid = { n: '[1001, 1e7+1]', m: 10, s: 1000 };
  const message = await refusal(load(study({ grid, methods: '[qats, smap]' })));
  expect(message).toMatch(/study.yaml:7: smap needs .* GiB of memory at n=10000001.*upTo/);
  const { settings } = await load(study({ grid, methods: '[qats, { use: smap, upTo: { n: 1001 } }]' }));
  expect(settings.map(({ methods }) => methods)).toEqual([['qats', 'smap'], ['qats']]);
});
