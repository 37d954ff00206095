// Builds dist/: the WebAssembly kernels, then the TypeScript. `npm run typecheck` checks the types.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expandKernels } from './expand-kernels.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function isOutdated(target, folder) {
  const built = statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return readdirSync(folder, { recursive: true }).some(
    (file) => statSync(join(folder, file)).mtimeMs > built,
  );
}

function readSource(file, folder) {
  const path = resolve(folder, file);
  return existsSync(path) ? expandKernels(readFileSync(path, 'utf8'), file) : null;
}

const assembly = 'src/kernels/assembly';
const kernels = 'dist/kernels/kernels.wasm';
if (isOutdated(kernels, assembly)) {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = ['--config', join(assembly, 'asconfig.json'), '--outFile', kernels];
  const { error } = await asc.main(flags, { readFile: readSource, stderr: process.stderr });
  if (error) throw error;
}
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { stdio: ['ignore', 2, 2] });
writeFileSync('dist/cli/help.txt', execFileSync(process.execPath, ['dist/cli/dispatch.js', '--help']));
// Other releases look for the timer of `check --against` at this path.
mkdirSync('dist/regression/speed', { recursive: true });
writeFileSync('dist/regression/speed/timer.js', "import '../../gate/speed/timer.js';\n");
chmodSync('dist/cli/main.js', 0o755);
