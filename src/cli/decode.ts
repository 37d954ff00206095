import { once } from 'node:events';
import { InputError } from '../errors.js';
import { DEFAULT_EMISSION, familiesWhere } from '../hmm/emissions/index.js';
import { MAX_STATES } from '../hmm/limits.js';
import { decimalMarks, delimiters, type Spelling } from '../series/table/cells.js';
import { defineCommand } from './command.js';
import { oneValue, wholeNumber } from './flags.js';

const text = (flag: string, describe: string, group: string) =>
  ({ type: 'string', requiresArg: true, describe, group, coerce: oneValue(flag) }) as const;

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
    ...text('states', 'Number of states to fit', 'Model:'),
    coerce: wholeNumber('states', 2, MAX_STATES),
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

/** The flags that are not the command's own. yargs gives each twice, as typed and in camel case. */
function methodOptions(flags: Record<string, unknown>): Record<string, unknown> {
  const taken = [
    '_',
    '$0',
    'data',
    ...Object.keys(own).map((flag) => flag.replace(/-(.)/, (_, c) => c.toUpperCase())),
  ];
  return Object.fromEntries(
    Object.entries(flags).filter(([key]) => !key.includes('-') && !taken.includes(key)),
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
        describe: 'A table, such as a CSV file; - or none for standard input',
      })
      .nargs('data', 1)
      .options(own)
      // Declared so that it never takes the next word for its value.
      .option('rotate', { type: 'boolean', hidden: true })
      .example('$0 decode data.csv --model model.yaml --column y', 'Decode with QATS')
      .example('$0 decode data.csv --fit --states 3', 'Fit a model first')
      .epilogue(
        "Any other flag is an option of the method, such as QATS's --seeds 7, --min-window 5 or --rotate.",
      ),
  async run(flags) {
    if (flags._.length > 1)
      throw new InputError(`"${flags._[1]}" was not expected here: decode reads one file.`);
    const data = flags.data === '-' ? undefined : flags.data;
    if (data === undefined && process.stdin.isTTY) throw new InputError('Name a data file, or pipe one in.');
    const { decodeFile } = await import('../series/decode-file.js');
    const { delimiter, decimal } = flags as Spelling;
    const terminal = {
      input: () => process.stdin,
      print: async (block: string) =>
        void (process.stdout.write(block) || (await once(process.stdout, 'drain'))),
      say: console.error,
    };
    await decodeFile(
      { ...flags, data, delimiter, decimal, options: methodOptions(flags) },
      terminal,
      Object.keys(own),
    );
    return 0;
  },
});
