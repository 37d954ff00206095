import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadExperiment } from '../../src/experiment/load.js';
import { scratch } from '../cli/harness.js';
import { idsOf, load, study } from './files.js';

const clean = study({ grid: { n: 1000001, sigma: 0.1, nu: 2 } });

test.each([
  ['n: 1000001', 'n: 1_000_001'],
  ['n: 1000001', 'n: 1e6+1'],
  ['n: 1000001', 'n: [10^6 + 1]'],
  ['n: 1000001', 'N: "1000001"'],
  ['n: 1000001', 'n: [1000001, 1e6+1]'],
  ['sigma: 0.1', 'sigma: .1'],
  ['sigma: 0.1', 'σ: 1/10'],
  ['sigma: 0.1', 'Sigma:\u00a00.1'],
  ['nu: 2', 'ν: 2'],
  ['s: 11', 'p: 1e-5'],
  ['[qats]', 'QATS'],
  ['[qats]', '{ Use: Qats, min_window: 3, max-alternations: 2e1, rotate: no, implementation: Tuned }'],
  ['seed: 1', '%YAML 1.1\n---\nseed: 1'],
  ['seed: 1', 'emission: Gaussian\nmeasures: [d0, D2]'],
  ['seed: 1', 'description:\nmeasures:'],
  ['[qats]', 'ｑａｔｓ'],
  ['seed: 1', 'format: 1\nmeasures: []'],
])('"%s" may be written "%s"', async (plain, other) => {
  expect(clean).toContain(plain);
  expect(idsOf(await load(clean.replace(plain, other)))).toEqual(idsOf(await load(clean)));
});

test('n: 1e6 is a million', async () => {
  expect((await load(study({ grid: { n: '1e6' } }))).settings[0].n).toBe(1_000_000);
});

const named = study({ methods: '[{ use: qats, name: Mösching’s }]' });

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${named}`)],
  ['UTF-16', Buffer.from(`\ufeff${named}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${named}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(named, 'utf16le')],
  ['Windows-1252', Buffer.from(named.replace('’', '\x92'), 'latin1')],
  ['decomposed accents', named.normalize('NFD')],
  ['CRLF', named.replaceAll('\n', '\r\n')],
  ['CR', named.replaceAll('\n', '\r')],
  ['JSON indented by tabs', JSON.stringify(parse(named), null, '\t')],
])('a file with %s is read as the clean one', async (_, content) => {
  const experiment = await load(content);
  expect(experiment.methods[0].name).toBe('Mösching’s');
  expect(idsOf(experiment)).toEqual(idsOf(await load(named)));
});

test('JSON may have comment lines', async () => {
  const folder = scratch({
    'a.json': `// mine\n${JSON.stringify(parse(clean)).replace(',', ',\n  // a: b\n')}`,
  });
  expect(idsOf(await loadExperiment(`${folder}/a.json`))).toEqual(idsOf(await load(clean)));
});
