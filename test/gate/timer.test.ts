import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { packageRoot } from '../../src/package.js';
import { NetClock } from '../../src/gate/speed/net-clock.js';
import { TimerProcess } from '../../src/gate/speed/timer-process.js';
import { taskKey } from '../../src/gate/tasks.js';
import { scratch } from '../cli/harness.js';
import { plugin, study } from './support.js';

// These are the path and the messages that release 0.1.0 uses. Every later release must go on answering them.
it('speaks protocol 1, and decodes the series that it is sent', async () => {
  const folder = scratch({ 'study.yaml': study('[qats, ./mine.js]') });
  const log = `fs.appendFileSync(${JSON.stringify(join(folder, 'log'))}, y[100] + ' ')`;
  const experiment = join(folder, 'study.yaml');
  writeFileSync(join(folder, 'mine.js'), `import fs from 'node:fs'; ${plugin(log)}`);
  const child = fork(join(packageRoot, 'dist/regression/speed/timer.js'), {
    serialization: 'advanced',
    execArgv: [],
  });
  onTestFinished(() => void child.kill());
  async function ask(request: object) {
    child.send(request);
    return (await once(child, 'message'))[0];
  }
  const setting = 'n=101, m=2, s=3, sigma=0.3';

  expect(await ask({ type: 'open', protocols: [999], experiment, seed: 1 })).toEqual({
    error: expect.stringContaining('protocol 1'),
  });
  expect(await ask({ type: 'open', protocols: [1, 999], experiment, seed: 1 })).toMatchObject({
    protocol: 1,
    tasks: [
      { setting, method: 'qats', plugin: null },
      { setting, method: 'mine', plugin: expect.stringMatching(/mine\.js$/) },
    ],
  });
  await ask({ type: 'data', replicate: 1, observations: new Float64Array(101).fill(1.25), trueSegments: 1 });
  const times = { seconds: expect.any(Number), prepareSeconds: expect.any(Number) };
  expect(await ask({ type: 'time', setting, method: 'qats', calls: 1 })).toMatchObject(times);
  expect(await ask({ type: 'time', setting, method: 'mine', calls: 3 })).toMatchObject(times);
  expect(readFileSync(join(folder, 'log'), 'utf8')).toBe('1.25 1.25 1.25 ');
  expect(await ask({ type: 'time', setting, method: 'other', calls: 1 })).toHaveProperty('error');
});

it('knows a task whose value another version has one bit off, and no other', () => {
  const [exact, off, other] = ['0.7071067811865476', '0.7071067811865475', '0.7071067812'].map((sigma) =>
    taskKey({ setting: `n=101, sigma=${sigma}`, method: 'qats' }),
  );
  expect([off === exact, other === exact]).toEqual([true, false]);
});

it.each([
  ['process.on("message", () => { for (;;); })', 0.2, /^old: no answer within 200 ms/],
  ['console.error("last words"); process.exit(7)', 100, /^old: its process ended with status 7\. last words/],
])('ends a request to a process that hangs or dies: %#', async (code, seconds, message) => {
  const timer = new TimerProcess({
    label: 'old',
    timer: join(scratch({ 'a.js': code }), 'a.js'),
    experiment: '',
  });
  await expect(timer.ask('time', { setting: '', method: '', calls: 1 }, seconds)).rejects.toThrow(message);
});

describe('the net clock, over 10 ms of which the process ran for 2', () => {
  it.each([
    ['leaves out a wait for the core', 1, 0, 2],
    ['keeps a sleep', 0, 1, 10],
    ['keeps a sleep that came with a wait', 1, 1, 10],
    ['keeps all where the system counts no switches', 0, 0, 10],
  ])('%s', (_, involuntaryContextSwitches, voluntaryContextSwitches, expected) => {
    let wall = 0;
    let usage = {
      userCPUTime: 0,
      systemCPUTime: 0,
      involuntaryContextSwitches: 0,
      voluntaryContextSwitches: 0,
    };
    // Reading the usage takes time too, which must not count.
    const clock = new NetClock({ now: () => wall }, () => ((wall += 0.5), usage));
    const start = clock.now();
    wall += 10;
    usage = { userCPUTime: 1500, systemCPUTime: 500, involuntaryContextSwitches, voluntaryContextSwitches };
    expect(clock.now() - start).toBe(expected);
  });
});
