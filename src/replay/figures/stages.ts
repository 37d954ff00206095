import type { TopLevelSpec } from 'vega-lite';
import { segmentsOf, type Path, type Segment } from '../../hmm/path.js';
import { formatCount } from '../../text/numbers.js';
import { palette } from '../../report/render/theme.js';
import { dataLayer, dataNote, positionChannel, stateChannel } from '../../report/figures/series/layers.js';
import type { Snapshot } from '../trace-qats.js';

const MOST_PANELS = 6;
const KINDS = {
  'True path': 'black',
  Settled: palette[2],
  'Just split off': palette[4],
  Waiting: palette[5],
};

/** One run of QATS on a short series. */
interface StagedRun {
  readonly observations: Float64Array;
  readonly truth: Path;
  readonly states: number;
  /** The mean of each state. Without them the panels show states and no data. */
  readonly means?: readonly number[];
  readonly stages: readonly Snapshot[];
  /** Whether the last stage's path is possible under the model. */
  readonly isPossible: boolean;
}

function panel(
  { observations, truth, states, means, isPossible }: StagedRun,
  stage: Snapshot,
  isLast: boolean,
): object {
  const span = { start: 0, end: observations.length };
  const { number, window, intervals } = stage;
  const kindOf = ({ start }: Segment): string =>
    isLast || start < window.start ? 'Settled' : start < window.end ? 'Just split off' : 'Waiting';
  const bars = (
    segments: readonly Segment[],
    kind: (segment: Segment) => string,
    strokeWidth: number,
  ): object => ({
    data: {
      values: segments.map((segment) => ({
        k: segment.start + 0.5,
        end: segment.end + 0.5,
        state: means?.[segment.state] ?? segment.state + 1,
        kind: kind(segment),
      })),
    },
    mark: { type: 'rule', strokeWidth },
    encoding: {
      x2: { field: 'end' },
      y: means ? { field: 'state', type: 'quantitative' } : stateChannel(states, 'State'),
      color: {
        field: 'kind',
        scale: { domain: Object.keys(KINDS), range: Object.values(KINDS) },
        legend: {
          title: null,
          orient: 'bottom',
          symbolType: 'stroke',
          symbolStrokeWidth: 4,
          symbolSize: 300,
        },
      },
    },
  });
  const pieces = intervals.filter((interval) => kindOf(interval) === 'Just split off').length;
  const shade = {
    data: { values: [{ k: window.start + 0.5, end: window.end + 0.5 }] },
    mark: { type: 'rect', color: palette[4], opacity: 0.1 },
    encoding: { x2: { field: 'end' } },
  };
  const borders = {
    data: { values: intervals.slice(1).map(({ start }) => ({ k: start + 0.5 })) },
    mark: { type: 'rule', color: '#bbbbbb' },
  };
  return {
    title: {
      text: isLast
        ? `The result, after ${formatCount(number, 'stage')}${isPossible ? '' : ', before it is mended'}`
        : `Stage ${number}: ${window.start + 1} to ${window.end} is split in ${pieces}`,
      fontSize: 12,
      fontWeight: 'normal',
    },
    width: 380,
    height: 140,
    encoding: { x: positionChannel(span, 'Position') },
    layer: [
      ...(isLast ? [] : [shade]),
      borders,
      ...(means ? [dataLayer(observations, span, 'y', '#888888')] : []),
      bars(intervals, kindOf, 8),
      bars(segmentsOf(truth), () => 'True path', 1.6),
    ],
  };
}

/** Figure 8: the first stages at which QATS splits a window, and its result (section 2.1). */
export function stagesOfQats(run: StagedRun, about: string): TopLevelSpec {
  const { stages } = run;
  const splits = stages.filter(
    ({ intervals }, i) => intervals.length > (stages[i - 1]?.intervals.length ?? 1),
  );
  const shown = splits.slice(0, MOST_PANELS - 1);
  const left = `The first ${shown.length} of ${splits.length} splits. A stage that is not shown among them settles its window.`;
  const note =
    shown.length < splits.length ? left : 'Every stage that is not shown settles its window as it is.';
  return {
    title: {
      text: 'The stages of QATS',
      subtitle: [about, note, ...((run.means && dataNote(run.observations, stages[0].window)) ?? [])],
      anchor: 'start',
      offset: 12,
    },
    columns: 2,
    concat: [...shown.map((stage) => panel(run, stage, false)), panel(run, stages[stages.length - 1], true)],
  } as TopLevelSpec;
}
