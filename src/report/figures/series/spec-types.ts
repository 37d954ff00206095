// Two types that Vega-Lite does not export by name.
import type { TopLevelSpec } from 'vega-lite';

type Stacked = Extract<TopLevelSpec, { vconcat: unknown }>['vconcat'][number];

export type LayerSpec = Extract<Stacked, { layer: unknown; repeat?: never }>;
export type Data = NonNullable<LayerSpec['data']>;
