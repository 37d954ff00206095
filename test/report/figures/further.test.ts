import { expect, test } from 'vitest';
import { heavyTails } from '../../../src/report/figures/errors.js';
import { figuresOf } from '../../../src/report/figures/index.js';
import { tradeOff } from '../../../src/report/figures/trade-off.js';
import { tuning } from '../../../src/report/figures/tuning.js';
import { renderSvg } from '../../../src/report/render/svg.js';
import { load, study } from '../../experiment/files.js';
import { studyOf } from '../../claims/support.js';

/** Every method but `qats` takes twice its time and makes a quarter of its errors. */
function row({ df }, method, r) {
  const [seconds, d0] = method === 'qats' ? [1, 0.04] : [2, 0.01];
  return { seconds, prepare_seconds: 10, d0: (r * d0) / (df ?? 1), segments: 5 };
}

async function draw(figure, design, rows = row) {
  const drawing = figure.draw(studyOf(await load(study(design), { replicates: 3 }), rows));
  if (!drawing) return undefined;
  const spec = drawing.spec(860);
  expect((await renderSvg(spec)).svg).not.toContain('NaN');
  return { ...drawing, spec };
}

const variants =
  '[qats, viterbi, { use: qats, name: <b>x</b>, seeds: 7 }, { use: qats, name: slow, implementation: textbook }]';

test.each([
  ['time-ratios', { grid: { s: '[6, 11]' }, methods: variants }],
  ['misspecification', { grid: { s: '[6, 11]', nu: '[1, 5]' } }],
  ['heavy-tails', { grid: { df: '[2, 8]' }, rest: 'emission: student-t' }],
  ['tuning', { grid: { s: '[6, 11]' }, methods: '[qats, { use: qats, name: more, seeds: 7 }]' }],
])('%s opens the report of %j', async (name, design) => {
  const experiment = await load(study({ methods: '[qats, viterbi]', ...design }), { replicates: 3 });
  const made = studyOf(experiment, row);
  expect(figuresOf(experiment).find((figure) => figure.draw(made)).name).toBe(name);
});

test('the tuning figure sets each choice of options against the reference', async () => {
  const { spec } = await draw(tuning, { methods: variants });
  expect(spec.concat.map(({ layer }) => layer[1].data.values)).toMatchObject([
    [{ method: '<b>x</b>', ratio: 2 }],
    [{ method: '<b>x</b>', ratio: 0.25 }],
  ]);
});

test('the trade-off figure has mean errors, and times with and without preparation', async () => {
  const { spec } = await draw(tradeOff, { methods: '[qats, viterbi]', grid: { s: 'paper', m: '[2, 3, 5]' } });
  expect([spec.columns, spec.concat.length]).toEqual([4, 8]);
  expect(spec.concat[0].data.values).toMatchObject([
    { method: 'QATS', d0: 0.08, decoding: 1, total: 11 },
    { method: 'Viterbi', d0: 0.02, decoding: 2, total: 12 },
  ]);
});

test('the heavy-tails figure runs along the degrees of freedom', async () => {
  const { spec } = await draw(heavyTails, {
    grid: { df: '[2, 8]', s: '[6, 11]' },
    rest: 'emission: student-t',
  });
  expect(spec.concat[0].data.values[0]).toMatchObject({ x: [2, 8], y: [0.04, 0.01] });
});

test('errors of zero are counted in the caption', async () => {
  const flawless = (setting, method, r) => ({
    ...row(setting, method, r),
    ...(method === '<b>x</b>' && { d0: 0 }),
  });
  for (const figure of [tuning, tradeOff]) {
    expect((await draw(figure, { methods: variants }, flawless)).caption).toMatch(/left out.*: 1\./);
  }
});

test.each([heavyTails, tuning, tradeOff])('$name is left out where nothing supports it', async (figure) => {
  expect(await draw(figure, {})).toBeUndefined();
  const design = { methods: variants, grid: { df: '[2, 8]' }, rest: 'emission: student-t' };
  expect(await draw(figure, design, () => undefined)).toBeUndefined();
});
