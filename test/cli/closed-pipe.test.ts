import { expect, it } from 'vitest';
import { studyText } from '../runner/support.js';
import { scratch, start } from './harness.js';

it.each([
  ['status', 1],
  ['check', 1],
  ['export', 0],
])('`%s | true` keeps its exit status %d', async (command, expected) => {
  const emptyBaseline = '{"kind":"qats-lab baseline","format":1,"series":[]}';
  const folder = scratch({ 'study.yaml': studyText(), 'study.baseline.json': emptyBaseline });
  const { child, finished } = start(folder, command, 'study.yaml');
  child.stdout.destroy();
  expect(await finished).toMatchObject({ status: expected, stderr: expect.not.stringContaining('EPIPE') });
});
