import { describe, expect, it } from 'vitest';
import { findingsOf } from '../../src/report/findings/index.js';
import { standingsOf } from '../../src/report/findings/standings.js';
import { createStream } from '../../src/simulate/stream.js';
import { studyOf } from '../claims/support.js';
import { madeUp } from './made-up.js';

const line = { n: 10001, m: 2, s: [2, 11, 101, 1001], sigma: 1 };

async function found(file, row) {
  const { experiment } = await madeUp({ replicates: 40, grid: line, ...file });
  const { sentences, byScenario } = findingsOf(
    studyOf(experiment, (...at) => ({ seconds: 1, prepare_seconds: 0, d0: 0, ...row(...at) })),
  );
  return { ...Object.fromEntries(sentences), byScenario };
}

describe('the findings', () => {
  it.each([
    [{ n: 30001, s: [2, 3] }, 'p = 3.33×10⁻⁵ or 6.67×10⁻⁵'],
    [{ n: 10001, p: [0.01001, 0.01002] }, 'p = 0.01001 or 0.01002'],
  ])('round a p only where its digits do not end: %j', async (grid, text) => {
    expect((await found({ grid: { m: 2, sigma: 1, ...grid } }, () => ({}))).Study).toContain(text);
  });

  it('say who is fastest where, and where that turns', async () => {
    const { Study, Decoding, ...rest } = await found({}, ({ s }, method) =>
      method === 'qats' ? { seconds: s, prepare_seconds: 1e4 } : { seconds: 200 },
    );
    expect(Study).toBe('QATS and Viterbi decoded simulated series in 4 settings, with p from 10⁻⁴ to 0.1.');
    expect(Decoding).toBe(
      'QATS is the fastest in 3 of 4 settings (those with p ≤ 0.01), by a factor of up to 100. ' +
        'Viterbi leads in 1 (with p = 0.1), by a factor of 5.',
    );
    expect(rest['With preparation']).toMatch(/^Viterbi is the fastest in all 4 settings/);
    expect(rest['Large errors']).toBe('All methods have the same mean error.');
  });

  it('see an error that is rare and large, which the median hides', async () => {
    const findings = await found({ replicates: 200 }, ({ s }, method, r) => ({
      d0: method === 'qats' && s > 50 && r % 4 === 0 ? 0.4 : 0,
    }));
    expect(findings.Accuracy).toMatch(
      /^Viterbi is the most accurate in 2 of 4 settings \(those with p ≥ 0.01\)\. In 2 no single/,
    );
    expect(findings['Large errors']).toMatch(
      /^QATS errs far more than the best in 2 of 4 .*\. Viterbi never clearly does\. .* 10% of the positions and Viterbi 0%/,
    );
  });

  it('name nobody on too few replicates, however clear they look', async () => {
    const { Decoding, Accuracy } = await found({ replicates: 5 }, (_, method) => ({
      seconds: method.length,
      d0: method.length / 10,
    }));
    for (const text of [Decoding, Accuracy]) expect(text).toContain('show no method to be clearly');
  });

  it('know where more is better, let equals share the lead, and give the time of fitting apart', async () => {
    const methods = ['qats', 'viterbi', { use: 'qats', name: 'blind', assume: 'fitted' }];
    const findings = await found({ methods, measures: ['covering'] }, (_, method) => ({
      covering: method === 'blind' ? 0.5 : 0.9,
      seconds: method === 'viterbi' ? 2 : 1,
      ...(method === 'blind' && { fit_seconds: 7 }),
    }));
    expect(findings.Covering).toMatch(
      /^QATS and Viterbi share the lead in all 4 settings.* blind scored 0.5 and QATS 0.9/,
    );
    expect(findings.Decoding).toMatch(/^QATS is the fastest in all 4/);
    expect(findings.Fitting).toContain('took 7 s');
  });

  it('count the speed of a fitted method that has no twin', async () => {
    const methods = [{ use: 'qats', assume: 'fitted' }, 'viterbi', 'pmap'];
    const { Decoding } = await found({ methods }, (_, method) => ({
      seconds: { qats: 1, viterbi: 4, pmap: 9 }[method],
    }));
    expect(Decoding).toBe('QATS is the fastest in all 4 settings, by a factor of up to 4.');
  });

  it('have a row for each scenario, along its own key', async () => {
    const base = { ...line, s: 11 };
    const grid = [
      { ...base, name: 'noise 10', rho: [0, 0.5, 0.9], departures: { use: 'ar1', rho: '$rho' } },
      { ...base, name: 'noise 2', width: [1, 10], departures: { use: 'filter', width: '$width' } },
    ];
    const { byScenario } = await found({ grid }, ({ own }, method) => ({
      d0: method === 'viterbi' && own.rho > 0 ? 0.2 : 0.01,
    }));
    expect(byScenario.rows).toEqual([
      ['noise 2: width = 1 or 10', 'no clear leader', 'no clear leader', 'none clearly'],
      ['noise 10: rho from 0 to 0.9', 'no clear leader', 'QATS for rho ≥ 0.5', 'Viterbi for rho ≥ 0.5'],
    ]);
  });

  it('describe a lone method', async () => {
    expect((await found({ methods: ['pmap'] }, ({ s }) => ({ d0: s / 1e4 }))).Result).toContain(
      'took 1 s and misclassified 0.02% to 10%',
    );
  });
});

it.each(['seconds', 'd0'])(
  'among equal methods, at most 1 study in 20 names a leader in %s anywhere',
  async (measure) => {
    const grid = { ...line, s: Array.from({ length: 10 }, (_, i) => i + 2) };
    const { experiment } = await madeUp({ replicates: 40, grid, methods: ['qats', 'viterbi', 'pmap'] });
    const random = createStream('equal methods');
    const wrong = Array.from({ length: 100 }, () =>
      standingsOf(
        studyOf(experiment, () => ({ [measure]: Math.exp(random.normal()) })),
        measure,
      ).some(({ leaders }) => leaders.length > 0),
    );
    expect(wrong.filter(Boolean).length).toBeLessThanOrEqual(5);
  },
);
