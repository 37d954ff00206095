import type { TopLevelSpec } from 'vega-lite';
import type { Study } from '../study.js';

/** A figure of one study. */
export interface Drawing {
  readonly title: string;
  /** Plain text: what is drawn, and what had to be left out. */
  readonly caption: string;
  /** The figure laid out in at most `width` pixels, with its data inline. The shared theme is added when it is written. */
  spec(width: number): TopLevelSpec;
}

/** A kind of figure. To add one, list it in `index.ts`. */
export interface Figure {
  /** The name of its files, without an extension. */
  readonly name: string;
  /** @returns Nothing where the study's results do not support this figure. */
  draw(study: Study): Drawing | undefined;
}
