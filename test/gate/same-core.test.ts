import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { bindToOneCore } from '../../src/gate/speed/timer-process.js';

const hasTaskset = spawnSync('taskset', ['--version']).status === 0;

it.skipIf(!hasTaskset)('binds two processes to one and the same core (needs Linux and taskset)', () => {
  const children = [spawn('sleep', ['100']), spawn('sleep', ['100'])];
  onTestFinished(() => children.forEach((child) => child.kill()));
  bindToOneCore(children.map(({ pid }) => pid));
  const [first, second] = children.map(
    ({ pid }) => /Cpus_allowed_list:\s*(.*)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1],
  );
  expect(first).toMatch(/^\d+$/);
  expect(second).toBe(first);
});

it('does nothing where it cannot find the process', () => {
  expect(() => bindToOneCore([undefined])).not.toThrow();
});
