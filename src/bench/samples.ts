import { quantile } from 'simple-statistics';

/** Whose code a time belongs to. `peer` is the authors' R package. */
export type Side = 'tuned' | 'textbook' | 'plug-in' | 'peer';

/** The seconds that one stage took. */
export interface StageTimes {
  /** Such as `generate`, `qats prepare` or `qats decode`. */
  readonly stage: string;
  readonly side: Side;
  readonly samples: number;
  readonly lowerQuartile: number;
  readonly median: number;
  readonly upperQuartile: number;
}

/** Gathers the times of one setting over the rounds. */
export class Samples {
  private readonly lists = new Map<string, { stage: string; side: Side; seconds: number[] }>();

  add(stage: string, side: Side, seconds: Iterable<number>): void {
    const key = JSON.stringify([stage, side]);
    const list = this.lists.get(key) ?? { stage, side, seconds: [] };
    this.lists.set(key, list);
    for (const value of seconds) list.seconds.push(value);
  }

  summarise(): StageTimes[] {
    return [...this.lists.values()].map(({ stage, side, seconds }) => {
      const [lowerQuartile, median, upperQuartile] = quantile(seconds, [0.25, 0.5, 0.75]);
      return { stage, side, samples: seconds.length, lowerQuartile, median, upperQuartile };
    });
  }
}
