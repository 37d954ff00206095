import * as vega from 'vega';
import { compile } from 'vega-lite';
import { describe, expect, it } from 'vitest';
import { figuresOf } from '../../../src/report/figures/index.js';
import { POINTS_PER_PIXEL } from '../../../src/report/render/pdf.js';
import { themed } from '../../../src/report/render/svg.js';
import { studyOf } from '../../claims/support.js';
import { madeUp } from '../made-up.js';

/** The width of a drawn figure, and each of its texts with its box. */
async function draw(spec) {
  const view = new vega.View(vega.parse(compile(themed(spec), { logger: vega.logger(vega.None) }).spec), {
    renderer: 'none',
  });
  const width = Number(/ width="(\d+)/.exec(await view.toSVG())[1]);
  const texts = [];
  const collect = ({ marktype, items }, left, top) => {
    for (const { x = 0, y = 0, items: marks = [], text, fontSize, opacity, bounds } of items) {
      for (const mark of marks) collect(mark, left + x, top + y);
      if (marktype === 'text' && String(text ?? '') && opacity !== 0)
        texts.push({ text, fontSize, box: bounds.clone().translate(left, top).expand(-0.5) });
    }
  };
  collect(view.scenegraph().root, 0, 0);
  return { width, texts };
}

const base = { n: 10001, m: 2, s: 11, sigma: 1 };
const long = 'a method with a name that is as long as a sentence';
const studies = {
  "the paper's grid": {
    grid: { n: [1001, 1000001], m: [2, 10], s: [2, 6, 21], sigma: [0.1, 1] },
    methods: ['qats', 'viterbi', 'pmap'],
  },
  'scenarios with their own keys, and long names': {
    grid: [
      {
        ...base,
        name: 'noise that depends on the past',
        rho: [0, 0.3, 0.6, 0.95],
        departures: { use: 'ar1', rho: '$rho' },
      },
      {
        ...base,
        name: 'outliers',
        share: [0, 1e-4, 0.01, 0.1],
        departures: { use: 'outliers', share: '$share', size: 9 },
      },
      { ...base, name: 'plain' },
    ],
    methods: ['qats', 'viterbi', { use: 'qats', name: long, seeds: 7 }],
  },
};

describe.each(Object.entries(studies))('with %s', (_, file) => {
  it.each([8, 16])(
    'every figure fits %d cm, with no text under 7 pt and none on another',
    async (centimetres) => {
      const { experiment } = await madeUp({ replicates: 4, ...file });
      const study = studyOf(experiment, ({ p }, { length }, r) => ({
        seconds: p * length * r,
        prepare_seconds: 1e-3,
        d0: (p * r) / length,
        d2: r * p ** 0.5,
      }));
      const room = Math.floor((centimetres * 72) / 2.54 / POINTS_PER_PIXEL);
      const drawings = figuresOf(experiment).flatMap((figure) => figure.draw(study) ?? []);
      expect(drawings.length).toBeGreaterThanOrEqual(7);
      for (const { title, spec } of drawings) {
        const { width, texts } = await draw(spec(room));
        const overlaps = texts.flatMap((one, i) =>
          texts
            .slice(0, i)
            .filter(({ box }) => box.intersects(one.box))
            .map(({ text }) => [text, one.text]),
        );
        expect(overlaps, title).toEqual([]);
        expect(width, title).toBeLessThanOrEqual(room);
        expect(
          Math.min(...texts.map(({ fontSize }) => fontSize)) * POINTS_PER_PIXEL,
          title,
        ).toBeGreaterThanOrEqual(7);
      }
    },
    60_000,
  );
});
