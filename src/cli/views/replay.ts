import type { Experiment } from '../../experiment/types.js';
import type { Choice } from '../../replay/choose.js';
import { replay, type ReplayOptions } from '../../replay/replay.js';
import { MOST_MAPPED } from '../../replay/trace-qats.js';
import { formatCount, formatNumber } from '../../text/numbers.js';
import { oneLine, terminalTable } from '../../text/terminal.js';

/** Replays a replicate, and prints how each method did and where the figures are. Returns the exit status. */
export async function showReplay(
  experiment: Experiment,
  choice: Choice,
  options: ReplayOptions,
): Promise<0 | 1> {
  const { about, scores, files } = await replay(experiment, choice, options);
  const { worst } = choice;
  const rival = worst?.against === undefined ? '' : ` against ${oneLine(worst.against)}`;
  const why = worst ? `, the worst of ${formatCount(worst.among)} for ${oneLine(worst.method)}${rival}` : '';
  const rows = scores.flatMap((score) =>
    'error' in score
      ? []
      : [[score.method, formatNumber(score.d0), formatNumber(score.d2), String(score.segments)]],
  );
  console.log(`${about}${why}\n${terminalTable([['method', 'd0', 'd2', 'segments'], ...rows])}`);
  for (const score of scores) {
    if ('error' in score) console.error(`${oneLine(score.method)} failed: ${score.error}`);
    else if (score.method === worst?.method && score.d0 !== worst.d0) {
      console.error(
        `Warning: Its stored d0 is ${worst.d0}, so this method has changed since, or does not give the same path every time.`,
      );
    }
  }
  const pictures = files.filter((file) => file.endsWith('.png'));
  for (const file of pictures) console.error(`Figure: ${file}`);
  if (options.csv !== undefined) console.error(`Data and paths: ${options.csv}`);
  const { n, m } = MOST_MAPPED;
  if (
    (choice.setting.n > n || choice.setting.m > m) &&
    experiment.methods.some(({ use }) => use === 'qats')
  ) {
    console.error(
      `The stages and maps of QATS are drawn up to n = ${n} and m = ${m}; in a longer series, only the maps of a segment that it overlooked.`,
    );
  }
  return rows.length === scores.length ? 0 : 1;
}
