import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { parseShard, shardsOf } from '../../src/runner/shards.js';
import {
  keepOnly,
  leaveOut,
  missingWork,
  totalsOf,
  wholeStudy,
  type ReplicateSpan,
  type RowSet,
} from '../../src/runner/work.js';
import { DONE, emptyInventory } from '../../src/store/inventory.js';
import { study } from './support.js';

const keysOf = (sets: readonly RowSet[]): string[] =>
  sets
    .flatMap(({ cells, spans }) =>
      spans.flatMap(([first, last]) =>
        Array.from({ length: last - first + 1 }, (_, i) =>
          cells.map((cell) => `${cell.join(' ')} ${first + i}`),
        ).flat(),
      ),
    )
    .sort();
const costOf = (sets: readonly RowSet[]) => totalsOf(sets).seconds;
const allShards = (work: readonly RowSet[], count: number) =>
  Array.from({ length: count }, (_, i) => shardsOf(work, count, new Set([i + 1])));

const anyWork = fc
  .array(
    fc.record({
      seconds: fc.integer({ min: 1, max: 999 }),
      steps: fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.nat(9)), { minLength: 1, maxLength: 4 }),
    }),
    { minLength: 1, maxLength: 8 },
  )
  .map((drawn) =>
    drawn.map(({ seconds, steps }, i): RowSet => {
      let last = 0;
      const spans = steps.map(([gap, length]): ReplicateSpan => [last + gap, (last += gap + length)]);
      return { cells: [[`setting${i}`, 'method']], spans, seconds };
    }),
  );

it('gives each row to one shard, leaves none idle, and keeps all within one replicate of each other', () => {
  fc.assert(
    fc.property(anyWork, fc.integer({ min: 1, max: 30 }), (work, count) => {
      const shards = allShards(work, count);
      expect(keysOf(shards.flat())).toEqual(keysOf(work));
      const costs = shards.map(costOf);
      expect(Math.max(...costs) - Math.min(...costs)).toBeLessThanOrEqual(
        Math.max(...work.map((one) => one.seconds)),
      );
      expect(costs.filter((cost) => cost > 0).length).toBe(Math.min(count, totalsOf(work).rows));
    }),
    { seed: 1, numRuns: 200 },
  );
});

it('divides as it did when the bookings of queued jobs were written', () => {
  const work: RowSet[] = [
    { cells: [['cheap', 'x']], spans: [[1, 4]], seconds: 1 },
    {
      cells: [['dear', 'x']],
      spans: [
        [2, 3],
        [7, 9],
      ],
      seconds: 5,
    },
  ];
  // The two dear replicates that are left over go to shards 1 and 2, so the cheap one goes to shard 3.
  expect(allShards(work, 3).map((shard) => shard.map(({ spans }) => spans.join(' ')))).toEqual([
    ['2,3', '1,1'],
    ['7,8', '2,2'],
    ['9,9', '3,4'],
  ]);
});

it("balances the paper's grid even with fewer replicates than shards", async () => {
  const costs = allShards(wholeStudy(await loadExperiment('paper', { replicates: 2 })), 7).map(costOf);
  expect(Math.max(...costs) / Math.min(...costs)).toBeLessThan(1.02);
});

it('does not depend on the order of the file', async () => {
  const [one, other] = await Promise.all([
    study({
      grid: { n: [201, 5001], m: [2, 3], s: 5, sigma: [0.1, 1] },
      methods: ['qats', 'viterbi', 'pmap'],
    }),
    study({
      grid: { sigma: [1, 0.1], s: 5, m: [3, 2], n: [5001, 201] },
      methods: ['pmap', 'qats', 'viterbi'],
    }),
  ]);
  expect(allShards(wholeStudy(other), 3).map(keysOf)).toEqual(allShards(wholeStudy(one), 3).map(keysOf));
});

it('describes any pattern of missing rows exactly, and narrows an inventory to it or by it', async () => {
  const experiment = await study({
    replicates: 6,
    grid: { n: [201, 301], m: 2, s: 5, sigma: 1, nu: [1, 5] },
  });
  const all = keysOf(wholeStudy(experiment));
  fc.assert(
    fc.property(fc.subarray(all), (missing) => {
      const inventory = emptyInventory(experiment);
      for (const [setting, method, replicate] of all
        .filter((key) => !missing.includes(key))
        .map((key) => key.split(' '))) {
        inventory.map.get(setting, method)?.states.fill(DONE, Number(replicate) - 1, Number(replicate));
      }
      const sets = missingWork(experiment, inventory);
      expect(keysOf(sets)).toEqual(missing);
      const [kept, rest] = [emptyInventory(experiment), emptyInventory(experiment)];
      keepOnly(kept, sets);
      leaveOut(rest, sets);
      expect(keysOf(missingWork(experiment, kept))).toEqual(missing);
      expect(keysOf(missingWork(experiment, rest))).toEqual(all.filter((key) => !missing.includes(key)));
    }),
    { seed: 1, numRuns: 100 },
  );
});

it('keeps to the rows that the experiment still has', async () => {
  const booked = wholeStudy(await study({ replicates: 9 }));
  const now = await study({ replicates: 2, methods: ['qats', 'pmap'] });
  const inventory = emptyInventory(now);
  keepOnly(inventory, [...shardsOf(booked, 3, new Set([1, 3]))]);
  const key = `${now.settings[0].id} ${now.methods[0].id}`;
  expect(keysOf(missingWork(now, inventory))).toEqual([`${key} 1`, `${key} 2`]);
});

it('reads a shard as people write it', () => {
  for (const text of ['2/8', ' 2 / 8', '02/08', '2 of 8'])
    expect(parseShard(text)).toEqual({ index: 2, count: 8 });
  for (const text of ['0/8', '9/8', '1/0', '1/10001'])
    expect(() => parseShard(text)).toThrow('count from 1/N');
  for (const text of ['2', '/8', '1.5/8', '-1/8']) expect(() => parseShard(text)).toThrow('like 2/8');
});
