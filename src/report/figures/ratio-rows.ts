import type { Study } from '../study.js';
import type { PanelRow } from './panels/index.js';

/** Rows of time ratios against the reference: one for each competitor, or one for all if there are more than `most`. */
export function ratioRows({ competitors, reference }: Study, measure: string, most: number): PanelRow[] {
  const row = (name: string, methods: readonly string[]): PanelRow => ({
    title: [`T(${name}) / T(${reference})`],
    quantity: { measure, contrast: 'ratio' },
    methods,
    scale: 'log',
    rule: 1,
  });
  return competitors.length > most
    ? [row('method', competitors)]
    : competitors.map((name) => row(name, [name]));
}
