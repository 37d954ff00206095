import { defineCommand } from './command.js';

export const init = defineCommand({
  usage: 'init <file>',
  summary: 'Write an experiment or a method to start from',
  flags: (parser) =>
    parser
      .positional('file', {
        type: 'string',
        demandOption: true,
        describe: 'The file to create: .yaml or .json, or for a method .R, .py, .ts or .js',
      })
      .example('$0 init study.yaml', 'Then edit it, and run it with: qats-lab run study.yaml')
      .example('$0 init mine.R', 'A method in R, to list in an experiment as ./mine.R'),
  async run({ file }) {
    const { initFile } = await import('../experiment/init.js');
    const next =
      (await initFile(file)) === 'method'
        ? 'list its path under "methods" in an experiment'
        : 'give it to "qats-lab run"';
    process.stderr.write(`Wrote ${file}. Edit it, then ${next}.\n`);
    return 0;
  },
});
