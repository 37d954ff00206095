import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { experimentJsonSchema } from '../../src/experiment/json-schema.js';
import { findExperiment, schemaPath, shippedExperiments } from '../../src/experiment/paths.js';
import { study } from './files.js';

const text = `${JSON.stringify(experimentJsonSchema(), null, 2)}\n`;
const validate = new Ajv().compile(JSON.parse(text));

test('the shipped schema is current (to renew it: npx vitest run json-schema --update)', async () => {
  await expect(text).toMatchFileSnapshot(schemaPath);
});

const examples = readdirSync('examples', { recursive: true })
  .map((file) => join('examples', file))
  .filter((file) => file.endsWith('.yaml') && /^grid:/m.test(readFileSync(file, 'utf8')));

test.each([...shippedExperiments(), ...examples])('an editor accepts %s', (name) => {
  validate(parse(readFileSync(findExperiment(name), 'utf8'), { merge: true }));
  expect(validate.errors).toBeNull();
});

test.each([
  [{ grid: { n: '[1e6+1, 1_001]', sigma: null, σ: 1, s: 'paper' }, methods: 'qats' }, true],
  [{ grid: { k: '[1, 3]' }, methods: '[{ use: qats, seeds: 2 * $k, assume: { p: 0.1 } }]' }, true],
  [{ grid: { k: '[[1, 3]]' } }, false],
  [{ rest: 'replicas: 5' }, false],
  [{ methods: '[{ use: qats, seeds: many }]' }, false],
  [{ grid: { n: null } }, false],
  [{ grid: { m: 1 } }, false],
  [{ methods: '[{ use: qats, seed: 7 }]' }, false],
  [{ methods: '[{ use: qats, seeds: 0 }]' }, false],
])('an editor judges %j as the reader does', (parts, isValid) => {
  expect(validate(parse(study(parts)))).toBe(isValid);
});
