import { describe, expect, test } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { load, refusal, study } from '../experiment/files.js';

/** A file whose claim has `statistic` on line 10, `where` on 11, `bound` on 12 and further keys after that. */
function claiming(keys, methods = '[qats, viterbi]') {
  const claim = Object.entries({ statistic: 'median(d0(qats))', where: '{}', bound: 'at most 1', ...keys });
  const lines = claim.map(([key, value]) => (value === null ? '' : `    ${key}: ${value}`));
  const rest = ['claims:', '  - statement: It is so', ...lines].join('\n');
  return load(study({ grid: { n: '[1001, 10001]', s: '[11, 101]' }, methods, rest }));
}

describe('a mistake in a claim is refused with its line and cause', () => {
  test.each([
    [{ statistic: 'median(d0(quats))' }, 10, 'There is no method "quats". Did you mean "qats"?'],
    [{ statistic: 'median(second(qats))' }, 10, 'Did you mean "seconds"?'],
    [{ statistic: 'median(hausdorff(qats))' }, 10, 'There is no measure "hausdorff"'],
    [{ statistic: 'medain(d0)' }, 10, 'Did you mean "median"?'],
    [{ statistic: 'd0(qats)' }, 10, 'd0 must stand inside a summary'],
    [{ statistic: 'median(mean(d0))' }, 10, 'mean() cannot stand inside a summary'],
    [{ statistic: 'median(d0(qats)' }, 10, 'Expected ")" at the end of the statistic'],
    [{ statistic: 'median(d0) < 1' }, 10, 'Expected an operator before "< 1"'],
    [{ statistic: 'median(d0())' }, 10, 'Expected a method'],
    [{ statistic: 'quantile(d0)' }, 10, 'Expected a comma'],
    [{ statistic: 'quantile(d0, 90)' }, 10, 'between 0 and 1'],
    [{ statistic: 'median(n)' }, 10, 'mentions no measure'],
    [{ statistic: 'median(d0(nu = 5))' }, 10, 'No setting has nu = 5'],
    [{ statistic: 'median(d0(s = 11, s = 101))' }, 10, 's is given twice'],
    [{ statistic: 'slope(d0, m)' }, 10, 'A slope needs two settings that differ in m'],
    [{ statistic: '2 * slope(d0, s)' }, 10, 'must be the whole statistic'],
    [{ statistic: 'slope(d0, s) * 2' }, 10, 'must be the whole statistic'],
    [{ statistic: '('.repeat(501) }, 10, 'longer than the limit'],
    [{ where: '{ method: viterbi }' }, 10, 'every measure of the statistic names its own'],
    [{ where: '{ n: 1000 }' }, 11, 'No setting has n = 1000. Did you mean "1001"?'],
    [{ where: '{ s: [11, 12] }' }, 11, 'No setting has s = 12'],
    [{ where: '{ s: above 101 }' }, 11, 'No setting has s above 101'],
    [{ where: '{ s: large }' }, 11, 's must be a number, or a range'],
    [{ where: '{ n: 1001, p: 0.001 }' }, 11, 'No setting has all the values'],
    [{ where: '{ sigmaa: 1 }' }, 11, 'Did you mean "sigma"?'],
    [{ where: '{ scenario: mine }' }, 11, 'There is no scenario "mine"'],
    [{ bound: 'about 30' }, 12, 'bound must be a range'],
    [{ bound: '45 to 20' }, 12, 'bound must be a range'],
    [{ bound: null }, 9, 'bound is missing'],
    [{ bound: 'none', share: 0.5 }, 13, 'share needs a bound'],
    [{ statistic: 'median(d0(s = at most 11))' }, 10, 's needs one value here'],
    [{ statistic: 'median(d0 * emission)' }, 10, 'its value "normal" is no number'],
    [{ share: 90 }, 13, 'share must be at most 1'],
  ])('%j', async (keys, line, cause) => {
    const message = await refusal(claiming(keys));
    expect(message).toMatch(new RegExp(`study\\.yaml\\D+${line}\\b`));
    expect(message).toContain(cause);
  });
});

describe('the cases of a claim', () => {
  const labels = async (...input) => (await claiming(...input)).claims[0].cases.map(({ label }) => label);

  test.each([
    [{ where: '{ p: 0.01 }' }, ['n=1001', 'n=10001']],
    [{ where: '{ N: 1e4+1, s: [11, at least 100] }' }, ['s=11', 's=101']],
    [{ statistic: 'MEDIAN(D0)', where: '{ n: 1001, s: 11 }' }, ['method=qats', 'method=viterbi']],
    [{ statistic: 'slope(d0(QATS), p)' }, ['n=1001', 'n=10001']],
    [{ statistic: 'slope(d0(qats), n)' }, ['s=11', 's=101']],
  ])('%j', async (keys, expected) => expect(await labels(keys)).toEqual(expected));

  test('leave out the settings that a method does not run on', async () => {
    expect(await labels({}, '[viterbi, { use: qats, upTo: { n: 1001 } }]')).toEqual(['s=11', 's=101']);
  });

  test('may name any method, in quotes if need be', async () => {
    const methods = '[{ use: qats, name: "a=b, (c)" }, { use: qats, name: qats-7 }]';
    expect(await labels({ statistic: `median(d0('a=b, (c)') - d0(qats-7))` }, methods)).toHaveLength(4);
  });
});

describe('the shipped studies', () => {
  test('paper-textbook has the data of paper, and judges the speed-ups that paper only reports', async () => {
    const [paper, textbook] = await Promise.all(
      ['paper', 'paper-textbook'].map((name) => loadExperiment(name)),
    );
    expect(paper.settings).toHaveLength(304);
    expect(textbook.settings).toEqual(paper.settings);
    const bounds = ({ claims }) =>
      new Set(
        claims
          .filter(({ wording }) => wording.statistic.includes('/ seconds('))
          .map(({ wording }) => wording.bound),
      );
    expect(bounds(paper)).toEqual(new Set(['none']));
    expect(bounds(textbook)).toContain('20 to 45');
    expect(bounds(textbook)).not.toContain('none');
  });

  test.each([
    ['misspecification', 66],
    ['heavy-tails', 30],
    ['tuning', 12],
    ['beyond', 152],
  ])('%s has %d settings, and claims', async (name, count) => {
    const { settings, claims } = await loadExperiment(name);
    expect([settings.length, claims.length > 0]).toEqual([count, true]);
  });
});
