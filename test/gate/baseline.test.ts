import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { checkStudy, loadExperiment } from '../../src/index.js';
import {
  checkReplaceable,
  formatBaseline,
  parseBaseline,
  type BaselineLine,
} from '../../src/gate/baseline.js';
import { generatorVersion } from '../../src/simulate/generate.js';

const d0: BaselineLine = {
  setting: 'n=10',
  method: 'a "b"',
  aspect: 'accuracy',
  measure: 'd0',
  id: 'x',
  values: [0.5, 1e-7],
};
const gap: BaselineLine = { ...d0, measure: 'gap', values: [Infinity, -Infinity, NaN] };
const text = formatBaseline([d0, gap]);

it('reads back what it wrote, also values that JSON lacks', () => {
  expect(parseBaseline(text, 'b.json')).toEqual([d0, gap]);
});

it('changes one line when one series changes', () => {
  const lines = text.split('\n');
  const changed = formatBaseline([{ ...d0, values: [0.5, 1] }, gap]).split('\n');
  expect(changed.filter((line, i) => line !== lines[i])).toEqual([expect.stringContaining('"mean":0.75')]);
});

const conflict = `<<<<<<< HEAD\n${text}`;
const newer = '{"kind":"qats-lab baseline","format":2,"anything":"else"}';

it.each([
  [newer, /b\.json is a baseline of format 2.*Upgrade qats-lab/],
  [conflict, /merge conflict/],
  [text.slice(0, 90), /b\.json is not a readable baseline/],
  ['{"name":"a package"}', /b\.json is not a baseline/],
  [text.replace('[0.5,', '[null,'), /damaged at series\[0\]\.values\[0\]/],
  [formatBaseline([d0, d0]), /twice/],
])('refuses a bad file: %#', (bad, message) => {
  expect(() => parseBaseline(bad, 'b.json')).toThrow(message);
});

it('lets --update replace a damaged baseline, but no newer one and no other file', () => {
  expect(() => checkReplaceable(conflict, 'b.json')).not.toThrow();
  expect(() => checkReplaceable(newer, 'b.json')).toThrow(/format 2/);
  expect(() => checkReplaceable('seed: 1', 'b.yaml')).toThrow(/not a baseline/);
});

// Release 0.1.0 wrote this file. Every later release must open it, so it is never made again.
it('opens the baseline of format 1, and knows its settings, methods and measures', async () => {
  const fixture = (name: string) =>
    fileURLToPath(new URL(`../formats/fixtures/format-1/${name}`, import.meta.url));
  const stored = parseBaseline(readFileSync(fixture('gate.baseline.json'), 'utf8'), 'the fixture');
  expect(stored).toHaveLength(36);
  expect(stored[0]).toMatchObject({
    method: 'qats',
    measure: 'd0',
    values: [0.179402, 0.0332226, 0.0697674, 0.0730897],
  });

  const { findings } = await checkStudy(await loadExperiment(fixture('gate.yaml')), { workers: 1 });
  // A later release may count more work, and a later generator makes other data.
  expect(findings.filter(({ detail }) => detail.startsWith('in the baseline'))).toEqual([]);
  const exact = findings.filter(({ method, measure }) => method === 'viterbi' && measure === 'd0');
  expect(new Set(exact.map(({ verdict }) => verdict))).toEqual(
    new Set(generatorVersion === 1 ? ['identical'] : []),
  );
});
