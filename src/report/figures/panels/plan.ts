import type { Setting } from '../../../experiment/types.js';
import type { SettingKey } from '../../labels.js';
import type { Quantity } from '../../study.js';
import type { QuantileName } from '../../../statistics/summarise.js';

/** What can tell two lines of a figure apart. */
export type Dimension = SettingKey | 'method';

export type Channel = 'colour' | 'dash' | 'column';

/** A row of panels, which share their y axis's title. */
export interface PanelRow {
  /** A list is set on several lines. */
  readonly title: string | readonly string[];
  readonly quantity: Quantity;
  readonly scale: 'linear' | 'log' | 'sqrt';
  /** All of the study's if left out. */
  readonly methods?: readonly string[];
  /** What to call the method, for a quantity that does not depend on it. */
  readonly methodLabel?: string;
  /** Draws the mean with its standard error, in place of the median with its band. */
  readonly mean?: boolean;
  /** The height of a horizontal line. */
  readonly rule?: number;
}

/** A figure of medians along the grid. It states wishes, which are fitted to the grid at hand. */
export interface PanelPlan {
  readonly rows: readonly PanelRow[];
  /** All of the experiment's if left out. */
  readonly settings?: readonly Setting[];
  /** Keeps one value of these keys in each scenario, unless that would leave the x axis unswept. */
  readonly only?: Partial<Record<'n' | 'm' | 'sigma' | 'df' | 'nu', 'smallest' | 'largest'>>;
  /** The quantiles at the edges of a band around each line. */
  readonly band?: readonly [QuantileName, QuantileName];
  /** Whatever else varies takes a free channel, so two settings never share a point. */
  readonly prefer: Partial<Record<Channel, Dimension>> & { readonly x?: SettingKey };
  /** Gives each panel a y axis of its own. */
  readonly freeScales?: boolean;
  /** Sets the rows side by side, if each is a single panel. */
  readonly sideBySide?: boolean;
}
