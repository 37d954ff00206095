import { once } from 'node:events';
import { InputError } from '../errors.js';
import { DEFAULT_EMISSION, familiesWhere } from '../hmm/emissions/index.js';
import { MAX_STATES } from '../hmm/limits.js';
import { decimalMarks, delimiters } from '../series/table/cells.js';
import { defineCommand } from './command.js';
import { oneValue, wholeNumber } from './flags.js';

const text = (flag: string, describe: string, group: string) =>
  ({ type: 'string', requiresArg: true, describe, group, coerce: oneValue(flag) }) as const;

/** A `coerce` for `3` or `1-5`. */
function stateRange(typed: unknown): { from: number; to: number } {
  const range = oneValue('states')(typed);
  const ends = /^(\d+) ?(?:-|–|:|\.\.) ?(\d+)$/.exec(range)?.slice(1) ?? [range, range];
  const [from, to] = ends.map(wholeNumber('states', 1, MAX_STATES));
  if (from > to) throw new InputError(`--states takes the smaller number first, as in ${to}-${from}.`);
  return { from, to };
}

/** A plug-in may have options of these names, so they are parsed as any option is, and checked once it is known. */
const shared = {
  position: { describe: 'Column of times or places, to print beside the positions', group: 'Data:' },
  sheet: { describe: "Name or number of a workbook's sheet", group: 'Data:' },
  skip: { describe: 'Number of lines to leave out at the top', group: 'Data:' },
  header: { describe: 'The first row is a header; with --no-header it is data', group: 'Data:' },
  footer: { describe: 'Number of rows to leave out at the end', group: 'Data:' },
  'per-row': {
    describe: 'Print each row with its posterior probabilities, in place of segments',
    group: 'Decoding:',
  },
  timeout: { describe: 'Seconds that a plug-in may take', group: 'Decoding:' },
} as const;

const own = {
  column: text('column', 'Name or number of the column that holds the series', 'Data:'),
  group: text('group', 'Column that parts the rows into separate series', 'Data:'),
  delimiter: {
    ...text('delimiter', 'What parts the cells, where the file leaves it open', 'Data:'),
    choices: Object.keys(delimiters),
  },
  decimal: {
    ...text('decimal', 'Decimal mark, where the file leaves it open', 'Data:'),
    choices: decimalMarks,
  },
  gap: text('gap', 'A further spelling of a missing value, as in --gap=-999', 'Data:'),
  model: text('model', 'Model file, YAML or JSON', 'Model:'),
  fit: {
    type: 'boolean',
    describe: 'Estimate the model by Baum–Welch, from --model or --states',
    group: 'Model:',
  },
  states: {
    ...text('states', 'Number of states to fit, or a range such as 1-5 to choose from by BIC', 'Model:'),
    coerce: stateRange,
  },
  emission: text(
    'emission',
    `Family to fit with --states: ${familiesWhere(({ estimator }) => estimator).join(', ')} (default ${DEFAULT_EMISSION})`,
    'Model:',
  ),
  'fit-steps': {
    ...text('fit-steps', 'Most Baum–Welch steps (default 500)', 'Model:'),
    coerce: wholeNumber('fit-steps', 1),
  },
  'save-model': text('save-model', 'File to write the fitted model to', 'Model:'),
  method: text('method', "A method's name (default qats), or the path of a plug-in", 'Decoding:'),
  implementation: text('implementation', 'tuned (default) or textbook', 'Decoding:'),
  plot: text('plot', 'File to draw the series and its path in: .svg, .png or .json', 'Decoding:'),
} as const;

/** The flags that are the command's alone, and the others. yargs gives each twice, as typed and in camel case. */
function sortFlags(flags: Record<string, unknown>): Record<string, unknown>[] {
  const ownKeys = Object.keys(own).map((flag) => flag.replace(/-(.)/, (_, letter) => letter.toUpperCase()));
  const entries = Object.entries(flags).filter(([key]) => !/-|^(_|\$0|data)$/.test(key));
  return [true, false].map((isOwn) =>
    Object.fromEntries(entries.filter(([key]) => ownKeys.includes(key) === isOwn)),
  );
}

export const decode = defineCommand({
  usage: 'decode [data]',
  summary: 'Decode a series of your own, and print its segments',
  flags: (parser) =>
    parser
      .strict(false)
      .positional('data', {
        type: 'string',
        describe: 'A table: text such as CSV, .xlsx or Parquet; - or none for standard input',
      })
      .nargs('data', 1)
      .options(own)
      .options(shared)
      // Declared so that it never takes the next word for its value.
      .option('rotate', { type: 'boolean', hidden: true })
      .example('$0 decode data.csv --model model.yaml --method viterbi', 'Find the most probable path')
      .example('$0 decode data.csv --fit --states 1-5 --method viterbi', 'Fit a model first')
      .epilogue(
        "Any other flag is an option of the method, such as QATS's --seeds 7, --min-window 5 or --rotate.",
      ),
  async run(flags) {
    if (flags._.length > 1)
      throw new InputError(`"${flags._[1]}" was not expected here: decode reads one file.`);
    const data = flags.data === '-' ? undefined : flags.data;

    const { decodeFile } = await import('../series/decode-file.js');
    const [ownValues, options] = sortFlags(flags);
    const terminal = {
      input: () => {
        if (process.stdin.isTTY) throw new InputError('Name a data file, or pipe one in.');
        return process.stdin;
      },
      print: async (block: string) =>
        void (process.stdout.write(block) || (await once(process.stdout, 'drain'))),
      say: console.error,
    };
    await decodeFile({ ...ownValues, data, options }, terminal, Object.keys({ ...own, ...shared }));
    return 0;
  },
});
