import type { SettingBench } from '../../bench/index.js';
import type { StageTimes } from '../../bench/samples.js';
import { formatNumber } from '../../text/numbers.js';
import { oneLine, terminalTable } from '../../text/terminal.js';

const milliseconds = (seconds: number): string => formatNumber(1000 * seconds);

/** One setting's table. With the peer, each of our stages that it has too is followed by its time and the ratio. */
export function describeBench({ setting, stages, paths }: SettingBench): string {
  const peerOf = ({ stage }: StageTimes): StageTimes | undefined =>
    stages.find((other) => other.side === 'peer' && other.stage === stage);
  const isPaired = ({ stage }: StageTimes): boolean =>
    stages.some((other) => other.side !== 'peer' && other.stage === stage);
  const rows = stages
    .filter((times) => times.side !== 'peer' || !isPaired(times))
    .map((times) => {
      const peer = times.side === 'peer' ? undefined : peerOf(times);
      const spread = `${milliseconds(times.lowerQuartile)} to ${milliseconds(times.upperQuartile)}`;
      const against = peer ? [milliseconds(peer.median), formatNumber(peer.median / times.median)] : ['', ''];
      return [times.stage, times.side, milliseconds(times.median), spread, ...(paths ? against : [])];
    });
  const header = [
    'stage',
    'code',
    'median ms',
    'quartiles',
    ...(paths ? ["authors' ms", 'times faster'] : []),
  ];
  const note =
    paths?.compared === 0
      ? "The authors' package has no counterpart to this model and these methods.\n"
      : paths && `${paths.identical} of ${paths.compared} paths are identical to the authors'.\n`;
  return `${oneLine(setting)}\n${terminalTable([header, ...rows])}${note ?? ''}\n`;
}
