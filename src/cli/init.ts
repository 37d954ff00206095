import { defineCommand } from './command.js';

export const init = defineCommand({
  usage: 'init <file>',
  summary: 'Write a commented experiment to start from',
  flags: (parser) =>
    parser
      .positional('file', { type: 'string', demandOption: true, describe: 'The YAML or JSON file to create' })
      .example('$0 init study.yaml', 'Then edit it, and run it with: $0 run study.yaml'),
  async run({ file }) {
    const { initExperiment } = await import('../experiment/init.js');
    await initExperiment(file);
    process.stderr.write(`Wrote ${file}. Edit it, then give it to "qats-lab run".\n`);
    return 0;
  },
});
