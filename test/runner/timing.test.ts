import { expect, it } from 'vitest';
import { dataGroups } from '../../src/runner/groups.js';
import { TimingLoop } from '../../src/runner/timing.js';
import { study } from './support.js';

const [small, large, larger] = dataGroups(
  await study({ grid: { n: [201, 1e6, 2e6], m: 2, s: 5, sigma: 1 } }),
);

/** A loop on a made-up clock. A run gives its calls as [task, replicate]; call number k takes `took(k)` ms. */
function madeUpLoop() {
  let now = 0;
  const loop = new TimingLoop(() => now);
  return async (group, tasks, took: (call: number) => number, succeeds = true) => {
    const calls: number[][] = [];
    await loop.run(group, tasks, [7, 8], {
      generate: (replicate) => ({ order: replicate === 7 ? [1, 0] : [0, 1] }),
      time(task, _, replicate) {
        now += took(calls.push([task, replicate]));
        return succeeds;
      },
    });
    return calls;
  };
}

it("warms up on new data each time, and then times each task once in the replicate's order", async () => {
  const calls = await madeUpLoop()(large, [0, 1], () => 60);
  expect(calls.join(' ')).toBe('0,0 1,0 0,-1 1,-1 1,7 0,7 0,8 1,8');
});

it('warms up for 120 ms on a new method, 15 ms on a new kind of problem, and once on a quick one', async () => {
  const run = madeUpLoop();
  const counts = [];
  for (const group of [large, large, larger, small, small])
    counts.push((await run(group, [0], () => 5)).length - 2);
  expect(counts).toEqual([24, 0, 3, 3, 1]);
});

it('makes no fewer calls when compiling or another process holds some of them up', async () => {
  expect(await madeUpLoop()(large, [0], (call) => (call === 1 || call === 5 ? 500 : 5))).toHaveLength(24 + 2);
});

it('does not go on for long with a method that was quick just once', async () => {
  expect(await madeUpLoop()(large, [0], (call) => (call === 1 ? 0.01 : 100))).toHaveLength(13 + 2);
});

it('warms up just once on a method that is very slow, or fails', async () => {
  expect(await madeUpLoop()(large, [0], () => 5000)).toHaveLength(1 + 2);
  expect(await madeUpLoop()(large, [0], () => 1, false)).toHaveLength(1 + 2);
});
