import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

const load = new URL('../../dist/kernels/load.js', import.meta.url).href;

/** Whether the kernels, and then a module of the host's own, are optimised before their first call: in two threads. */
const program = `
  import { isMainThread, Worker } from 'node:worker_threads';
  import { writeSync } from 'node:fs';
  import { loadKernels } from '${load}';
  if (isMainThread) new Worker(new URL(import.meta.url));
  writeSync(1, 'kernels ' + %IsTurboFanFunction(loadKernels(0).kernels.viterbiEven) + '\\n');
  // A module that exports one empty function, f.
  const bytes = Buffer.from('0061736d0100000001040160000003020100070501016600000a040102000b', 'hex');
  const own = () => new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports.f;
  if (isMainThread) process.on('exit', () => writeSync(1, 'host ' + %IsTurboFanFunction(own())));
`;

it("optimises the kernels at once, and leaves the host program's modules to V8", () => {
  const url = `data:text/javascript,${encodeURIComponent(program)}`;
  const flags = [
    '--allow-natives-syntax',
    '--input-type=module',
    '--eval',
    `await import(${JSON.stringify(url)})`,
  ];
  expect(execFileSync(process.execPath, flags, { encoding: 'utf8' })).toBe(
    'kernels true\nkernels true\nhost false',
  );
});
