import { mean } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { trimmedMeanInterval, decideSpeed, type RoundTimes } from '../../src/gate/speed/sequential.js';
import { createStream } from '../../src/simulate/stream.js';

const tasks = ['a', 'b', 'c', 'd', 'e', 'f'].map((method) => ({ setting: 'n=10', method }));

interface Machine {
  /** This version's true time over the other's, by method. */
  ratio?: (method: string) => number;
  /** The sd of a log-time from one process to the next. */
  processSd?: number;
  /** The chance that a process runs a method at half speed for as long as it lives. */
  unlucky?: number;
  /** What the whole machine's times are multiplied by, by round. */
  load?: (round: number) => number;
}

/** One check on a made-up machine. */
async function simulate(
  seed: number,
  { ratio = () => 1, processSd = 0.02, unlucky = 0, load = () => 1 }: Machine,
) {
  const random = createStream('machine', seed);
  const luck = () => Math.exp(processSd * random.normal()) * (random.uniform() < unlucky ? 2 : 1);
  const call = (seconds: number) => ({
    seconds: seconds * Math.exp(0.01 * random.normal()),
    prepareSeconds: 0,
  });
  let rounds = 0;
  const findings = await decideSpeed(
    tasks,
    async (open, round) => {
      rounds = round;
      return new Map(
        open.map((task) => {
          const [before, after] = [luck() * load(round), luck() * load(round) * ratio(task.method)];
          return [task, Array.from({ length: 8 }, () => [call(before), call(after)] as const)];
        }),
      );
    },
    0.1,
  );
  return { findings, rounds, alarms: findings.filter(({ verdict }) => verdict === 'regression') };
}

async function shareOf(count: number, machine: Machine, event = (run) => run.alarms.length > 0) {
  let hits = 0;
  for (let seed = 0; seed < count; seed++) hits += Number(event(await simulate(seed, machine)));
  return hits / count;
}

describe('the sequential comparison', () => {
  it('keeps its error rates where they are worst: with every method right at the threshold', async () => {
    const runs = [];
    for (let seed = 0; seed < 150; seed++) runs.push(await simulate(seed, { ratio: () => 1.1 }));
    const passes = runs.flatMap(({ findings }) =>
      findings.map(({ verdict }) => Number(verdict === 'tolerated')),
    );
    expect(mean(runs.map(({ alarms }) => Number(alarms.length > 0)))).toBeLessThanOrEqual(0.05);
    expect(mean(passes)).toBeLessThanOrEqual(0.05);
  });

  it('raises no alarm when processes of the same code differ by far more than the threshold', async () => {
    expect(await shareOf(50, { processSd: 0.2 })).toBe(0);
    expect(await shareOf(50, { unlucky: 0.2 })).toBe(0);
  });

  it('raises no alarm when the machine slows down midway', async () => {
    const { findings } = await simulate(1, { load: (round) => (round > 3 ? 5 : 1) });
    expect(new Set(findings.map(({ verdict }) => verdict))).toEqual(new Set(['tolerated']));
  });

  it('catches 25% in one method, also with the odd unlucky process, and blames no other', async () => {
    const machine = { ratio: (method) => (method === 'c' ? 1.25 : 1), unlucky: 0.02 };
    const blamesC = ({ alarms }) => alarms.length > 0 && alarms.every(({ method }) => method === 'c');
    expect(await shareOf(100, machine, blamesC)).toBeGreaterThanOrEqual(0.95);
  });

  it('catches a slowdown that all methods share, and gives its size', async () => {
    const { alarms, rounds } = await simulate(1, { ratio: () => 1.25, processSd: 0.005 });
    expect([alarms.length, rounds]).toEqual([12, 6]);
    for (const { change } of alarms) expect(change.value).toBeCloseTo(0.25, 1);
  });

  it('stops at the first look when all is clear, and at the last when nothing is', async () => {
    expect((await simulate(1, { processSd: 0.005 })).rounds).toBe(6);
    const noisy = await simulate(1, { processSd: 1 });
    expect(noisy.rounds).toBe(20);
    expect(noisy.findings[0]).toMatchObject({ verdict: 'undecided', detail: '20 rounds' });
  });

  it('announces a large gain, but not a small one', async () => {
    const { findings } = await simulate(1, {
      ratio: (method) => (method === 'a' ? 0.5 : 0.97),
      processSd: 0.001,
    });
    expect(findings.filter(({ verdict }) => verdict === 'better').map(({ method }) => method)).toEqual([
      'a',
      'a',
    ]);
  });

  it('sees work that moved into the preparation', async () => {
    const round: RoundTimes = [
      [
        { seconds: 1, prepareSeconds: 1 },
        { seconds: 0.5, prepareSeconds: 2.5 },
      ],
    ];
    const findings = await decideSpeed([tasks[0]], async ([task]) => new Map([[task, round]]), 0.1);
    expect(findings.map(({ measure, verdict }) => [measure, verdict])).toEqual([
      ['seconds', 'better'],
      ['total_seconds', 'regression'],
    ]);
  });

  it('reports a task that fails, and still decides those that its failure held up', async () => {
    const times = { seconds: 0, prepareSeconds: 0 };
    const findings = await decideSpeed(
      tasks.slice(0, 2),
      async ([task]) => new Map([[task, task.method === 'a' ? 'it hung' : [[times, times] as const]]]),
      0.1,
    );
    expect(findings[0]).toMatchObject({ method: 'a', verdict: 'error', detail: 'it hung' });
    expect(findings[2]).toMatchObject({ method: 'b', verdict: 'tolerated', detail: '6 rounds' });
  });
});

describe('the trimmed mean', () => {
  it('is Student’s interval below ten values', () => {
    // R: t.test(c(1, 2, 3, 4, 10))$conf.int
    const { value, low, high } = trimmedMeanInterval([1, 2, 3, 4, 10], 0.95);
    expect(value).toBe(4);
    expect(low).toBeCloseTo(-0.389945, 5);
    expect(high).toBeCloseTo(8.389945, 5);
  });

  it('is not moved by one wild value in ten', () => {
    // Moved in, the values are 2, 2, 3, …, 8, 9, 9, whose squared deviations sum to 66.5. R: qt(0.975, 7).
    const { value, high } = trimmedMeanInterval([1e9, 1, 2, 3, 4, 5, 6, 7, 8, 9], 0.95);
    expect(value).toBe(5.5);
    expect(high).toBeCloseTo(5.5 + 2.364624 * Math.sqrt(66.5 / (8 * 7)), 5);
  });
});
