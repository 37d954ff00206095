import { join } from 'node:path';
import { InputError } from '../errors.js';
import { defineCommand } from './command.js';
import { experimentFlags, oneValue, openStudy, reportFlag, resultsFlag, wholeNumber, text } from './flags.js';

/** Reads FROM-TO, counted from 1 with both ends included. */
function spanOf(text: unknown): { start: number; end: number } {
  const ends = oneValue('zoom')(text).split(/[-:]/);
  const [from, to] = ends.length === 2 && !ends.includes('') ? ends.map(wholeNumber('zoom', 1)) : [];
  if (from < to) return { start: from - 1, end: to };
  throw new InputError(`--zoom takes a first and a last position, as in 2000-2500, not "${String(text)}".`);
}

export const replay = defineCommand({
  usage: 'replay <experiment>',
  summary: 'Regenerate one replicate, and draw its data and paths',
  flags: (parser) =>
    experimentFlags(parser)
      .options({
        replicate: {
          ...text,
          describe: 'Its number, in the one setting that --only leaves',
          defaultDescription: '1',
          coerce: wholeNumber('replicate', 1, 2 ** 31 - 1),
        },
        worst: {
          ...text,
          describe: 'Take the stored replicate in which this method has its largest d₀',
          coerce: oneValue('worst'),
          conflicts: 'replicate',
        },
        against: {
          ...text,
          describe: "With --worst: rank by how far its d₀ exceeds this method's",
          coerce: oneValue('against'),
        },
        csv: {
          ...text,
          describe: 'Also write the data, the true path and the decoded paths to this file',
          coerce: oneValue('csv'),
        },
        zoom: {
          ...text,
          describe: 'Positions to show close up, such as 2000-2500',
          defaultDescription: 'the longest error',
          coerce: spanOf,
        },
        results: resultsFlag,
        report: {
          ...reportFlag,
          describe: 'Folder of the figures',
          defaultDescription: 'reports/<name>/replay',
        },
      })
      .example('$0 replay short-series', 'How QATS works, on a short series')
      .example('$0 replay quick --worst qats', 'Where QATS did worst')
      .example(
        '$0 replay quick --worst qats --against viterbi --csv worst.csv',
        'Where it fell furthest behind',
      )
      .example('$0 replay paper --only n=1001,m=2,s=11,sigma=1 --replicate 7', 'One replicate by its number'),
  async run(flags) {
    if (flags.replicates !== undefined && (flags.worst ?? flags.replicate) === undefined) {
      throw new InputError('--replicates only bounds the search of --worst. Did you mean --replicate?');
    }
    if (flags.against !== undefined && flags.worst === undefined) {
      throw new InputError('--against goes with --worst, as in --worst qats --against viterbi.');
    }
    const { experiment, results, report } = await openStudy(flags);
    const { chooseByNumber, chooseWorst } = await import('../replay/choose.js');
    const choice =
      flags.worst === undefined
        ? chooseByNumber(experiment, flags.replicate ?? 1)
        : await chooseWorst(experiment, results, flags.worst, flags.against);
    const { showReplay } = await import('./views/replay.js');
    return showReplay(experiment, choice, {
      folder: flags.report ?? join(report, 'replay'),
      zoom: flags.zoom,
      csv: flags.csv,
    });
  },
});
