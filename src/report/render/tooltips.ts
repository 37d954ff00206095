import type { View } from 'vega';
import { formatNumber } from '../../text/numbers.js';

/** What to show when the pointer is near a place, which is given in the SVG's coordinates. */
export interface Tooltip {
  readonly x: number;
  readonly y: number;
  readonly fields: Readonly<Record<string, string>>;
}

/** The part of Vega's scene graph that is read here: marks hold items, and a group's items hold marks. */
interface SceneMark {
  readonly marktype: string;
  items: SceneItem[];
}

interface SceneItem {
  readonly x?: number;
  readonly y?: number;
  readonly width?: number;
  readonly height?: number;
  readonly opacity?: number;
  readonly tooltip?: string | Record<string, unknown>;
  readonly items?: SceneMark[];
}

function collect(mark: SceneMark, left: number, top: number, found: Tooltip[]): void {
  for (const { x = 0, y = 0, width = 0, height = 0, tooltip, items = [] } of mark.items) {
    for (const child of items) collect(child, left + x, top + y, found);
    if (!tooltip) continue;
    const entries = Object.entries(typeof tooltip === 'object' ? tooltip : { '': tooltip });
    const share = mark.marktype === 'rect' ? 0.5 : 0;
    found.push({
      x: Math.round(left + x + share * width),
      y: Math.round(top + y + share * height),
      fields: Object.fromEntries(
        entries.map(([title, value]) => [
          title,
          typeof value === 'number' ? formatNumber(value, 6) : String(value),
        ]),
      ),
    });
  }
  if (mark.marktype === 'symbol') mark.items = mark.items.filter((item) => item.opacity !== 0);
}

/** Lists the tooltips of a drawn view, and removes the invisible points that are there only to carry one. */
export function takeTooltips(view: View): Tooltip[] {
  const { left = 0, top = 0 } = view.padding() as { left?: number; top?: number };
  const [x, y] = view.origin();
  const found: Tooltip[] = [];
  collect((view.scenegraph() as unknown as { root: SceneMark }).root, left + x, top + y, found);
  return found;
}
