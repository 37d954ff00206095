// Builds dist/: the WebAssembly kernels, then the TypeScript. `npm run typecheck` checks the types.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(script, ...args) {
  execFileSync(process.execPath, [script, ...args], { stdio: ['ignore', process.stderr, process.stderr] });
}

function isOutdated(target, folder) {
  const built = statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return readdirSync(folder, { recursive: true }).some(
    (file) => statSync(join(folder, file)).mtimeMs > built,
  );
}

const assembly = 'src/kernels/assembly';
const kernels = 'dist/kernels/kernels.wasm';
if (isOutdated(kernels, assembly)) {
  const config = join(assembly, 'asconfig.json');
  run('node_modules/assemblyscript/bin/asc.js', '--config', config, '--outFile', kernels);
}
run('node_modules/typescript/bin/tsc', '--noCheck');
if (existsSync('dist/cli/main.js')) chmodSync('dist/cli/main.js', 0o755);
