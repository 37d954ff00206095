import * as vega from 'vega';
import { compile, type Config, type TopLevelSpec } from 'vega-lite';
import { textWidth } from './font.js';
import { theme } from './theme.js';
import { takeTooltips, type Tooltip } from './tooltips.js';

/** A drawn figure. The SVG has no script, so the tooltips come beside it. */
export interface Picture {
  readonly svg: string;
  readonly tooltips: readonly Tooltip[];
}

interface TextMetrics {
  width(item: { fontSize?: number; fontWeight?: unknown }, text: unknown): number;
}

// Without a canvas Vega guesses 0.8 em a letter, which leaves wide gaps.
(vega as unknown as { textMetrics: TextMetrics }).textMetrics.width = (item, text) =>
  textWidth(String(text ?? ''), item.fontSize ?? 11, item.fontWeight === 'bold');

/** The spec as it is published: complete with the schema's address and the theme. */
export function themed(spec: TopLevelSpec): TopLevelSpec {
  const config = vega.mergeConfig(theme as vega.Config, (spec.config ?? {}) as vega.Config) as Config;
  return { $schema: 'https://vega.github.io/schema/vega-lite/v6.json', ...spec, config };
}

/** Draws a Vega-Lite spec in the shared theme. Marks with a `tooltip` channel get tooltips on the report's page. */
export async function renderSvg(spec: TopLevelSpec): Promise<Picture> {
  const quiet = vega.logger(vega.Error);
  const runtime = vega.parse(compile(themed(spec), { logger: quiet }).spec);
  const view = new vega.View(runtime, { renderer: 'none', logger: quiet });
  // Vega only logs an error in its dataflow, and would go on to draw half a figure.
  const errors: unknown[] = [];
  Object.assign(view, { error: (error: unknown) => errors.push(error) });
  try {
    await view.runAsync();
    if (errors.length > 0) throw errors[0];
    const tooltips = takeTooltips(view);
    return { svg: await view.toSVG(), tooltips };
  } finally {
    view.finalize();
  }
}
