import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import {
  declared,
  errorDifferences,
  errors,
  measures,
  misspecification,
} from '../../src/report/figures/errors.js';
import type { Figure } from '../../src/report/figures/figure.js';
import { timeAgainstError } from '../../src/report/figures/time-against-error.js';
import { timeBands, timeRatios } from '../../src/report/figures/times.js';
import { renderPng } from '../../src/report/render/write-figure.js';
import { renderSvg } from '../../src/report/render/svg.js';
import { madeUp, type MakeRow, plausible } from './made-up.js';

const grid = { n: [1001, 10001], m: [2, 3], s: [2, 11], sigma: [0.1, 1] };
const three = ['qats', 'viterbi', 'pmap'];
const model = {
  transition: [
    [0.9, 0.1],
    [0.3, 0.7],
  ],
  means: [0, 1],
  sds: [1, 2],
};

/** What a reader sees of a figure: its texts, its caption, and each point with its place. */
async function look(figure: Figure, file: object, makeRow: MakeRow = plausible) {
  const drawing = figure.draw((await madeUp(file, makeRow)).study);
  if (!drawing) throw new Error(`${figure.name} was not drawn`);
  const { svg, tooltips } = await renderSvg(drawing.spec(860));
  expect(svg).not.toMatch(/NaN|undefined|Infinity/);
  const texts = [...svg.matchAll(/>([^<>]+)<\/text>/g)].map((match) => match[1]);
  return { svg, texts, caption: drawing.caption, points: tooltips };
}

describe("on the paper's kind of grid", () => {
  it('time ratios have a panel per competitor and σ, and a point per setting', async () => {
    const { texts, points } = await look(timeRatios, { grid, methods: three });
    expect(texts).toEqual(
      expect.arrayContaining([
        'T(Viterbi) / T(QATS)',
        'T(PMAP) / T(QATS)',
        'σ = 0.1',
        'σ = 1',
        'm',
        'n',
        'Exit probability p',
      ]),
    );
    expect(points).toHaveLength(2 * 16);
    // The made-up times are in proportion to the length of the method's name.
    expect(new Set(points.map(({ fields }) => `${fields.method} ${fields.median}`))).toEqual(
      new Set(['Viterbi 1.75', 'PMAP 1']),
    );
  });

  it('bands are shown for the largest n', async () => {
    const { points, caption } = await look(errors, { grid, methods: three });
    expect(caption).toContain('Shown for n = 10⁴ + 1.');
    expect(points).toHaveLength(2 * 3 * 8);
    expect((await look(timeBands, { grid })).caption).toContain('Shown for n = 10⁴ + 1, σ = 1.');
  });

  it('error differences are against PMAP, unless there are other methods to show', async () => {
    const rivals = async (methods: unknown[]) =>
      new Set((await look(errorDifferences, { methods })).points.map(({ fields }) => fields.method));
    expect(await rivals(three)).toEqual(new Set(['PMAP']));
    expect(await rivals([...three, { use: 'qats', name: 'mine' }])).toEqual(
      new Set(['Viterbi', 'PMAP', 'mine']),
    );
  });

  it('misspecification has a column per ν above 1', async () => {
    const { texts, points } = await look(misspecification, {
      grid: { n: 1001, m: 2, s: [2, 11], sigma: 1, nu: [1, 2, 5] },
    });
    expect(new Set(texts.filter((text) => text.startsWith('ν')))).toEqual(new Set(['ν = 2', 'ν = 5']));
    expect(texts.filter((text) => text.startsWith('Change in'))).toHaveLength(4);
    expect(new Set(points.map(({ fields }) => fields.median))).toEqual(new Set(['0', '100', '400']));
  });
});

describe('on other grids', () => {
  it.each([
    ['Length n', { n: [100, 1000], model }],
    ['Length n', { n: [1001, 2001], m: 2, s: 11, sigma: 1 }],
    ['Length n', { n: [1001, 2001], m: 2, p: 0.01, sigma: 1 }],
    ['Misspecification ν', { n: 1001, m: 2, s: 11, sigma: 1, nu: [1, 5] }],
    ['States m', { n: 1001, m: [2, 4], s: 11, sigma: 1 }],
  ])('the x axis is %s for %j', async (title, own) => {
    const { texts, points } = await look(errors, { grid: own });
    expect(texts).toContain(title);
    expect(points).toHaveLength(2 * 2 * 2);
  });

  it('the largest n does not stand alone where it has one p only', async () => {
    const grids = [
      { n: 1001, m: 2, s: [2, 11], sigma: 1 },
      { n: 10001, m: 2, s: 2, sigma: 1 },
    ];
    const { texts, points } = await look(errors, { grid: grids });
    expect(texts).toContain('Exit probability p');
    expect(points).toHaveLength(2 * 2 * 3);
  });

  it('one setting and one method give times and errors, and no comparison', async () => {
    const file = { methods: ['pmap'] };
    expect((await look(errors, file)).points).toHaveLength(2);
    expect((await look(timeBands, file)).points).toHaveLength(1);
    const { study } = await madeUp(file, plausible);
    for (const figure of [timeRatios, errorDifferences, misspecification, measures])
      expect(figure.draw(study)).toBeUndefined();
  });

  it('each of many methods is named and drawn', async () => {
    const methods = Array.from({ length: 14 }, (_, i) => ({
      use: 'qats',
      name: `seeds "${i + 1}"`,
      seeds: i + 1,
    }));
    const { texts, points } = await look(errors, { grid: { ...grid, n: 1001, sigma: 1 }, methods });
    expect(texts).toEqual(expect.arrayContaining(methods.map(({ name }) => name)));
    expect(points).toHaveLength(2 * 14 * 4);
  });

  it('a point on no line shows by its shape what a dash would', async () => {
    const grids = [
      { ...grid, n: 1001, sigma: 1 },
      { n: 10001, m: [2, 3], s: 2, sigma: 1 },
    ];
    const { texts } = await look(timeRatios, { grid: grids });
    expect(texts.filter((text) => text === '10⁴ + 1')).toHaveLength(2);
  });

  it('panels past the limit are counted', async () => {
    const sigma = Array.from({ length: 13 }, (_, i) => i + 1);
    const { caption, points } = await look(timeRatios, {
      grid: { n: 1001, m: [2, 3], s: [2, 11], sigma },
      replicates: 1,
    });
    expect(points).toHaveLength(12 * 4);
    expect(caption).toContain('past the first 12 panels: 4.');
  });

  it('further measures are drawn, and possible paths as a share', async () => {
    const { points } = await look(
      measures,
      { measures: ['possible', 'hausdorff'], methods: ['pmap'] },
      ({ replicate }) => ({ possible: Number(replicate <= 3), hausdorff: 7 }),
    );
    expect(points.map(({ fields }) => fields.mean ?? fields.median)).toEqual(['0.3', '7']);
  });
});

describe("with keys of the user's own", () => {
  const base = { n: 1001, m: 2, s: 11, sigma: 1 };
  const swept = {
    grid: { ...base, s: [2, 11], k: [1, 3, 10], rule: ['near', 'far'] },
    methods: [
      { use: 'qats', seeds: '$k' },
      { use: './rule.mjs', name: 'mine', rule: '$rule' },
    ],
  };
  const byK: MakeRow = ({ setting, replicate }) => ({ d0: Number(setting.own.k) / 100, d2: replicate ** 2 });

  it('a swept number is the axis unasked, and no two settings share a point', async () => {
    const { points } = await look(errors, swept, byK);
    expect(points).toHaveLength(2 * 2 * 12);
    for (const { fields } of points.slice(0, 24))
      expect(Number(fields.median)).toBe(Number(fields['at k']) / 100);
  });

  it('scenarios that sweep different keys have a panel each, in natural order, and 0 is on the axis', async () => {
    const { texts, points } = await look(errors, {
      grid: [
        {
          ...base,
          name: 'case 10',
          share: [0, 0.001, 0.01, 0.1],
          departures: { use: 'outliers', share: '$share', size: 9 },
        },
        { ...base, name: 'case 2', sigma: [1, 2] },
      ],
    });
    expect(texts.filter((text) => /^case|share|Noise/.test(text)).slice(0, 4)).toEqual([
      'Noise σ',
      'case 2',
      'share',
      'case 10',
    ]);
    expect(points).toHaveLength(2 * 2 * 6);
    const places = points
      .filter(({ fields }) => fields['at share'])
      .slice(0, 4)
      .map(({ x }) => x);
    expect(Math.min(...places.slice(1).map((x, i) => x - places[i]))).toBeGreaterThan(20);
  });

  it('a declared figure has the axis, colours, columns and settings that it asks for', async () => {
    const figures = [
      {
        name: 'mine',
        x: 'rule',
        y: 'D2',
        summary: 'mean',
        colour: 'k',
        columns: 'method',
        where: { s: 2, k: 'at most 3' },
      },
    ];
    const { experiment } = await madeUp({ ...swept, figures });
    const { texts, points, caption } = await look(declared(experiment.figures[0]), swept, byK);
    expect(texts).toEqual(expect.arrayContaining(['rule', 'near', 'far', 'k', 'QATS', 'mine']));
    expect(points.map(({ fields }) => fields.mean)).toEqual(Array(8).fill('38.5'));
    expect(new Set(points.map(({ x }) => x)).size).toBe(8);
    expect(caption).toMatch(/^Means.*s = 2/);
  });

  it.each([
    [{ name: '../up' }, 'names files'],
    [{ name: 'First' }, 'Two figures are called "First"'],
    [{ y: 'f1' }, 'There is no measure "f1"'],
    [{ x: 'kk' }, 'Did you mean "k"?'],
    [{ x: 'k', colour: 'k' }, 'colour cannot show k, which x shows already'],
    [{ x: 'df' }, 'No setting of this figure has a value of df'],
    [{ where: { k: 4 } }, 'No setting has k = 4'],
    [{ color: 'k' }, 'Did you mean "colour"?'],
  ])('a figure with %j is refused', async (keys, cause) => {
    const figures = [
      { name: 'first', y: 'd0' },
      { name: 'second', y: 'd0', ...keys },
    ];
    await expect(madeUp({ ...swept, figures })).rejects.toThrow(cause);
  });
});

describe('values that an axis cannot show', () => {
  const line = { grid: { n: 1001, m: 2, s: [1, 3, 11], sigma: 1 } };

  it('p = 0 and a time of 0 are counted in the caption', async () => {
    const { caption, points } = await look(timeBands, { ...line, methods: ['qats'] }, ({ setting }) => ({
      seconds: setting.s === 3 ? 0 : 1,
    }));
    expect(points).toHaveLength(1);
    expect(caption).toMatch(/p is off the log axis: 1\..*zero on a log axis: 1\./);
  });

  it('nothing but zeros is drawn on a linear axis', async () => {
    expect((await look(timeBands, { methods: ['qats'] }, () => ({ seconds: 0 }))).points).toHaveLength(1);
  });

  it('negative differences lie on a square-root scale mirrored about 0', async () => {
    const differences: Record<number, number> = { 2: -0.04, 3: 0, 4: 0.16 };
    const { points } = await look(
      errorDifferences,
      { grid: { ...line.grid, s: [2, 3, 4] } },
      ({ setting, method }) => ({ d0: 0.5 + (method === 'qats' ? differences[setting.s] : 0) }),
    );
    const [below, zero, above] = points.map(({ y }) => y);
    expect((zero - above) / (below - zero)).toBeCloseTo(2, 1);
  });

  it('the heat map counts errors of 0, and needs two others', async () => {
    const withErrors =
      (count: number): MakeRow =>
      ({ replicate }) => ({ d2: replicate <= count ? 0.1 : 0, seconds: replicate });
    const { caption, points } = await look(timeAgainstError, {}, withErrors(7));
    expect(points).toHaveLength(7);
    expect(caption).toContain('zero on a log axis: 3.');
    expect(timeAgainstError.draw((await madeUp({}, withErrors(1))).study)).toBeUndefined();
  });
});

it('the PNG has the colours and the text of the SVG, and a tooltip lies on its mark', async () => {
  const { svg, tooltips } = await renderSvg({
    data: { values: [{ label: ' fill="red" 0.12345' }] },
    title: 'σ',
    mark: { type: 'square', size: 900, opacity: 1 },
    encoding: { x: { field: 'label', axis: { labelAngle: 0 } }, tooltip: { field: 'label' } },
  });
  expect(svg).toContain('fill="red" 0.12345</text>');
  const { width, data } = decode(await renderPng(svg));
  const [{ x, y }] = tooltips;
  const at = 4 * (Math.round(1.5 * y) * width + Math.round(1.5 * x));
  expect([...data.subarray(at, at + 3)]).toEqual([0x00, 0x72, 0xb2]);
  expect(decode(await renderPng(svg.replace('>σ<', '>ν<'))).data).not.toEqual(data);
});
