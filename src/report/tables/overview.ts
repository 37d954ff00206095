import { FIT_TIME, TOTAL_TIME } from '../../measures/table.js';
import { formatDuration, formatNumber } from '../../text/numbers.js';
import { rangeInWords } from '../labels.js';
import type { Quantity, Study } from '../study.js';
import type { Table } from './table.js';

/** A row per method with the range of its medians over the settings: the study at a glance. */
export function overviewTable(study: Study): Table {
  const { methods, competitors, reference, experiment } = study;
  const range = (
    method: string,
    quantity: Quantity,
    format: (value: number) => string = formatNumber,
  ): string => {
    if (quantity.contrast && method === reference) return '';
    const medians = experiment.settings.map((setting) => study.summary(setting, method, quantity).q50.value);
    return rangeInWords(medians, format);
  };
  const isFitted = study.fittedMethods.length > 0;
  const ratios: Record<string, Quantity> = {
    [`time / ${reference}`]: { measure: 'seconds', contrast: 'ratio' },
    'with preparation': { measure: TOTAL_TIME, contrast: 'ratio' },
  };
  const columns = Object.entries({ ...(competitors.length > 0 && ratios), 'error d₀': { measure: 'd0' } });
  return {
    name: 'overview',
    title: 'Overview',
    caption: "The smallest and the largest of each method's medians over the settings.",
    header: ['method', 'time', ...(isFitted ? ['fitting'] : []), ...columns.map(([title]) => title)],
    rows: methods.map((method) => [
      method,
      range(method, { measure: 'seconds' }, formatDuration),
      ...(isFitted ? [range(method, { measure: FIT_TIME }, formatDuration)] : []),
      ...columns.map(([, quantity]) => range(method, quantity)),
    ]),
  };
}
