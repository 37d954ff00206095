import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, extname, join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';
import { InputError, messageOf } from '../errors.js';
import { packageRoot } from '../package.js';
import { languageOf } from '../plugins/languages.js';
import { schemaPath } from './paths.js';

const template = `description: QATS against Viterbi and PMAP.

seed: 1 # With the settings, it fixes all data.
replicates: 100 # Data sets per setting. Raise it later, and only the new ones are run.

# Every combination of these values is one setting. A single value is a list of one.
grid:
  n: [1001, 10001] # length of the series
  m: [2, 3] # number of states; state i has mean i
  s: paper # expected segments, as in the paper or as a list such as [2, 11]; or p, the exit probability
  sigma: [0.1, 1] # sd of the noise
  # nu: [1, 5] # decoders see each switch probability times a factor from [1/nu, nu]
  # k: [1, 3, 7] # a key of your own, to use as $k in a model, a departure or a method

methods:
  - qats
  - viterbi
  - pmap
  # - { use: qats, name: qats-k, seeds: $k } # other options, under a name of their own
  # - { use: viterbi, name: viterbi-fitted, assume: fitted } # with a model fitted to the data
  # - { use: viterbi, name: viterbi-textbook, implementation: textbook, upTo: { n: 1001 } }
  # - ./my-method.ts # or .R or .py; "qats-lab init my-method.ts" writes one to start from

# More than time, d0, d2 and the segment counts:
# measures: [d1, hausdorff, log_probability_gap]

# Data that depart from the model: see docs/scenarios.md.
# departures: { use: sojourns, shape: 5 }

# A figure of your own, beside those of the paper:
# figures: { name: by-n, x: n, y: d0, colour: method }

# A model of your own. It takes the place of m, s and sigma in the grid: see docs/experiments.md.
# model:
#   transition: [[0.99, 0.01], [0.02, 0.98]]
#   emission: poisson
#   rates: [2, 6]
`;

/** Where an editor finds the schema from `folder`: by a relative path if that stays within the project. */
function schemaFrom(folder: string): string {
  const project = resolve(packageRoot).split(`${sep}node_modules${sep}`)[0];
  const isInside = (folder + sep).startsWith(project + sep);
  return isInside ? relative(folder, schemaPath).replaceAll(sep, '/') : pathToFileURL(schemaPath).href;
}

/** A commented experiment, or a plain one if the name ends in `.json`. */
function experimentText(path: string): string {
  const $schema = schemaFrom(dirname(resolve(path)));
  return /\.json$/i.test(path)
    ? `${JSON.stringify({ $schema, ...parse(template) }, null, 2)}\n`
    : `# yaml-language-server: $schema=${$schema}\n${template}`;
}

function methodText(path: string): Promise<string> {
  // The templates are method.js, method.ts, method.R and method.py.
  const ending = extname(path)
    .toLowerCase()
    .replace(/^\.[cm]/, '.')
    .replace('.r', '.R');
  return readFile(join(packageRoot, 'examples/templates', `method${ending}`), 'utf8');
}

/** Writes a method to start from if the name is that of code, and else an experiment. It replaces no file. */
export async function initFile(path: string): Promise<'method' | 'experiment'> {
  const kind = languageOf(path) ? 'method' : 'experiment';
  const text = kind === 'method' ? await methodText(path) : experimentText(path);
  try {
    await mkdir(dirname(resolve(path)), { recursive: true });
    await writeFile(path, text, { flag: 'wx' });
    return kind;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    const exists = code === 'EEXIST' && syscall === 'open';
    throw new InputError(
      exists ? `${path} exists already. Choose another name.` : `Cannot write ${path}: ${messageOf(error)}`,
    );
  }
}
