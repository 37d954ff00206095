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

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function isOutdated(target, folder) {
  const built = statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return readdirSync(folder, { recursive: true }).some(
    (file) => statSync(join(folder, file)).mtimeMs > built,
  );
}

/** Loops over the states are written out this far. Beyond it they go on as loops. */
const UNROLLED = 10;

/** A loop `for (let i = 0; i < count; i++)`, as copies of its body in which i is a constant. */
function unroll(_loop, _indent, i, count, body) {
  const copy = (_, turn) => `{ const ${i} = ${turn}; if (${i} >= ${count}) break; ${body} }`;
  const copies = Array.from({ length: UNROLLED }, copy).join('');
  return `do { ${copies} for (let ${i} = ${UNROLLED}; ${i} < ${count}; ${i}++) { ${body} } } while (false);`;
}

// The sources mark functions with `// @inline` and loops with `// @unroll`. AssemblyScript's own `@inline` is not
// TypeScript, and would shut the linter and the formatter out; and it unrolls nothing.
function readSource(file, folder) {
  const path = resolve(folder, file);
  if (!existsSync(path)) return null;
  const source = readFileSync(path, 'utf8')
    .replaceAll('\r\n', '\n')
    .replace(/^\/\/ @inline$/gm, '@inline')
    .replace(/^( *)\/\/ @unroll\n\1for \(let (\w+) = 0; \2 < (\w+); \2\+\+\) \{$([^]*?)^\1\}$/gm, unroll);
  if (/^ *\/\/ @unroll$/m.test(source)) throw new Error(`${file} has a loop that cannot be unrolled.`);
  return source;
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
