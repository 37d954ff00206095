// What `decode` adds to a path: warnings, the user's positions, posteriors and the choice of a model.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { logProbability } from '../../src/hmm/likelihood.js';
import { readCsv } from '../text/read-csv.js';
import { fileOf, folder, runDecode, stay } from './run-decode.js';

/** A method plug-in that gives this result, and lists these options. */
const plugin = (result: string, rest = ''): string =>
  fileOf(
    `export default { ${rest} prepare: (problem, options) => ({ ...problem, options }), decode: ({ observations: y, options }) => ${result} };`,
    'mjs',
  );

describe('a path that falls short of the best', () => {
  const spike = [0.3, -0.5, 0.1, 0.8, -0.2, -0.9, 10, 0.3];
  const model = { transition: stay(0.99), means: [0, 10], sds: 1 };

  it('stays as it is, with a warning', async () => {
    const { printed, said } = await runDecode(spike, model);
    expect(printed).toBe('start,end,state\n1,8,1\n');
    // 10²/2 + 2·log(0.01/0.99) = 40.8
    expect(said).toMatch(/Warning: qats found 1 segment, .* has 3\. .* 40\.8 higher .* --method viterbi/);
  });

  it('is found beside a wild value, and over all groups', async () => {
    const table = `g,y\na,1e30\n${['b', 'c'].flatMap((name) => spike.map((y) => `${name},${y}\n`)).join('')}`;
    expect((await runDecode(table, model, { group: 'g' })).said).toMatch(
      /found 3 segments, .* has 7\. .* 81\.6 higher/,
    );
  });

  it("may be a plug-in's, unless that numbers the states in its own way", async () => {
    const said = async (method: string) => (await runDecode(spike, model, { method })).said;
    expect(await said(plugin('({ changePoints: [6] })'))).toMatch(/found 2 segments.*--method viterbi/);
    expect(await said(plugin('({ changePoints: [6, 7] })'))).not.toContain('Warning');
    expect(await said(plugin('y.map((value) => value < 5)', 'matchStates: true,'))).not.toContain('Warning');
  });

  it('is no fault of a method with another aim, or of a near miss', async () => {
    expect((await runDecode(spike, model, { method: 'smap', options: { segments: 1 } })).said).not.toContain(
      'Warning',
    );
    const near = await runDecode(spike.with(6, 6.1), model);
    expect([near.path.includes(2), near.said.includes('Warning')]).toEqual([false, false]);
    expect((await runDecode(spike.with(6, 6.1), model, { method: 'viterbi' })).path).toContain(2);
  });
});

describe('the output', () => {
  const table = 'g;at;y\na;=1+1;0\nb;-1,5;1\na;"x;y";NA\nb;2024-03-01 10:00;0,9\na;3;0\na;4;1\n';

  it("has the user's positions at each segment's ends, as text", async () => {
    const { printed } = await runDecode(table, {}, { group: 'g', options: { position: 'at' } });
    expect(printed).toBe(
      `group,start,end,state,from,to\na,1,3,1,'=1+1,3\na,4,4,2,4,4\nb,1,2,2,"-1,5",2024-03-01 10:00\n`,
    );
  });

  it('has them in each row too', async () => {
    const { printed } = await runDecode(table, {}, { group: 'g', options: { position: 2, perRow: true } });
    expect(printed).toMatch(/^group,position,value,state,p1,p2\na,'=1\+1,0,1,1,0\na,"x;y",,1,0\.98/);
  });

  it('has the posterior probabilities that all paths add up to', async () => {
    const y = [0.2, NaN, 1.4, 0.6, 2.1];
    const row = [0.5, 0.3, 0.2];
    const model = {
      transition: [row, row.toReversed(), [0, 0.4, 0.6]],
      means: [0, 1, 2],
      sds: [0.5, 0.6, 0.7],
    };
    const paths = Array.from({ length: 3 ** 5 }, (_, code) =>
      [...code.toString(3).padStart(5, '0')].map(Number),
    );
    const mass = (some: number[][]) =>
      some.reduce((sum, path) => sum + Math.exp(logProbability(model, y, path)), 0);
    const { printed } = await runDecode(y, model, { method: 'viterbi', perRow: true });
    const best = paths.reduce((one, other) => (mass([other]) > mass([one]) ? other : one));
    const share = (k: number, state: number) =>
      expect.closeTo(mass(paths.filter((path) => path[k] === state)) / mass(paths), 5);
    expect(readCsv(printed, { numbers: true })).toEqual(
      y.map((value, k) => ({
        position: k + 1,
        value: value || null,
        state: best[k] + 1,
        p1: share(k, 0),
        p2: share(k, 1),
        p3: share(k, 2),
      })),
    );
  });
});

describe('--fit --states', () => {
  const noise = Array.from({ length: 60 }, (_, k) => Math.sin(k * k) + Math.cos(3 * k * k));
  const fit = (y: number[], from: number, to: number, request = {}) =>
    runDecode(y, {}, { model: undefined, fit: true, states: { from, to }, method: 'viterbi', ...request });

  it('compares each number, and goes on with the best by BIC', async () => {
    const y = noise.map((value, k) => value + (k >= 20 && k < 40 ? 12 : 0));
    const { said, printed } = await fit(y, 1, 3);
    expect(printed).toBe('start,end,state\n1,20,1\n21,40,2\n41,60,1\n');
    expect(said).toMatch(/^ +2 +7 .* best by BIC$/m);
    const mean = y.reduce((a, b) => a + b) / 60;
    const variance = y.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 60;
    const deviance = 60 * (Math.log(2 * Math.PI * variance) + 1);
    const scores = [-deviance / 2, deviance + 4, deviance + 2 * Math.log(60)].map((score) =>
      score.toFixed(3),
    );
    expect(said).toMatch(new RegExp(`^ +1 +2 +${scores.join(' +')}$`, 'm'));
  });

  it('may choose one state, whose model can be saved, used and drawn', async () => {
    const [saveModel, plot] = [join(folder, 'one.yaml'), join(folder, 'one.svg')];
    expect((await fit(noise, 1, 2, { saveModel, plot })).printed).toBe('start,end,state\n1,60,1\n');
    const again = await runDecode([0.5, 1], {}, { model: saveModel, perRow: true });
    expect(again.printed).toBe('position,value,state,p1\n1,0.5,1,1\n2,1,1,1\n');
  });

  it('saves a model that does not pin the start of other series', async () => {
    const saveModel = join(folder, 'train.yaml');
    await fit([0.1, -0.1, 0, 3.1, 2.9, 3, 0.1, -0.1], 2, 2, { saveModel });
    expect((await runDecode([3, 3.1, 2.9, 0], {}, { model: saveModel })).printed).toBe(
      'start,end,state\n1,3,2\n4,4,1\n',
    );
    await runDecode([0.1, -0.1, 0, 1.1, 0.9], { initial: [1, 0] }, { fit: true, saveModel });
    expect(parse(readFileSync(saveModel, 'utf8')).initial).toEqual([1, 0]);
  });

  it('shows that a start has identical states, which more steps would not mend', async () => {
    const { said } = await runDecode(noise, { means: [0, 0], sds: 1 }, { fit: true });
    expect(said).toMatch(/not converged\.\nWarning: States 1 and 2 are identical/);
  });

  it('refuses a plug-in, whatever its name', async () => {
    const code =
      "export default { parameters: ['means'], create: () => ({ logDensity: () => 0, sample: () => 0 }) };";
    const emission = fileOf(code, 'mjs', 'normal');
    await expect(fit(noise, 2, 2, { emission })).rejects.toThrow('plug-in normal.mjs cannot be fitted');
  });
});

describe("a flag of the command that is a plug-in's option too", () => {
  const table = 'at,y\nx,0\ny,0\nz,0\n';
  const result = 'y.map((_, k) => k >= options.skip)';

  it('stays with a plug-in that lists it', async () => {
    const method = plugin(result, 'defaults: { skip: 0, position: 0.5, perRow: 1 },');
    const { printed } = await runDecode(
      table,
      {},
      { method, options: { skip: 2, position: 0.1, perRow: 3 } },
    );
    expect(printed).toBe('start,end,state\n1,2,1\n3,3,2\n');
  });

  it("is the command's alone if the plug-in lists others", async () => {
    const method = plugin('y.map(() => Object.keys(options).length)', 'defaults: {},');
    expect((await runDecode(table, {}, { method, options: { skip: 2 } })).printed).toBe(
      'start,end,state\n1,2,1\n',
    );
    await expect(runDecode(table, {}, { method, options: { skip: 0.5 } })).rejects.toThrow(
      '--skip takes a whole number',
    );
  });

  it('reaches both if the plug-in lists none', async () => {
    const method = plugin(result);
    expect((await runDecode(table, {}, { method, options: { skip: 1 } })).path).toEqual([1, 2, 2]);
    expect((await runDecode(table, {}, { method, options: { skip: 2 } })).path).toEqual([1, 1]);
    // Values that the command has no use for are the plug-in's alone.
    const { path, said } = await runDecode(
      table,
      {},
      { method, options: { skip: 1.5, position: 'left', sheet: 4 } },
    );
    expect([path, said]).toEqual([[1, 1, 2], expect.stringMatching(/--skip takes.*no column "left"/s)]);
  });
});
