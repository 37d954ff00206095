// These functions run in the reader's browser. The page holds their source, so each must stand alone.

/** A figure's tooltips: a list of texts, and for each point its x, its y, and its titles and values as indices into the list. */
export interface PackedTooltips {
  readonly texts: readonly string[];
  readonly points: readonly (readonly number[])[];
}

/** Replaces a placeholder by the HTML that it holds compressed. */
export async function unpack(placeholder: HTMLElement): Promise<void> {
  const bytes = Uint8Array.from(atob(placeholder.dataset.packed ?? ''), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  placeholder.outerHTML = await new Response(stream).text();
}

/** Makes a table sort by a click on a heading. Cells that begin with a number sort by it, before any text. */
export function enableSorting(table: HTMLTableElement): void {
  const units: Record<string, number> = { µs: 1e-6, ms: 1e-3, min: 60, h: 3600 };
  const numberOf = (text: string): number => {
    const [first, unit] = text.replace('Inf', 'Infinity').split(' ');
    return first === '' ? NaN : Number(first) * (Number(units[unit]) || 1);
  };
  const headings = [...table.rows[0].cells];
  headings.forEach((heading, column) => {
    const button = document.createElement('button');
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener('click', () => {
      const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      for (const other of headings) other.removeAttribute('aria-sort');
      heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      const rows = [...table.tBodies[0].rows].map((row) => {
        const text = row.cells[column].textContent;
        return { row, text, value: numberOf(text), isText: Number.isNaN(numberOf(text)) };
      });
      rows.sort((a, b) => {
        if (a.isText !== b.isText) return a.isText ? 1 : -1;
        return (
          sign * (a.isText ? a.text.localeCompare(b.text, 'en', { numeric: true }) : a.value - b.value || 0)
        );
      });
      table.tBodies[0].replaceChildren();
      for (const { row } of rows) table.tBodies[0].append(row);
    });
  });
}

/** Puts a filter above a table. A row must match every word; `m=2` asks for that value in that column. */
export function enableFiltering(table: HTMLTableElement): void {
  const plain = (text: string): string => text.trim().toLowerCase().replace('σ', 'sigma').replace('ν', 'nu');
  const textsOf = (row: HTMLTableRowElement): string[] =>
    [...row.cells].map((cell) => plain(cell.textContent));
  const titles = textsOf(table.rows[0]);
  const [input, count] = [document.createElement('input'), document.createElement('output')];
  const placeholder = titles.includes('m') ? 'Filter, as in: m=2 viterbi' : 'Filter';
  Object.assign(input, { type: 'search', placeholder, ariaLabel: 'Filter the rows' });
  table.parentElement?.before(input, count);

  const matches = (texts: string[], word: string): boolean => {
    const [title, value] = word.split('=');
    if (!value) return texts.some((text) => text.includes(word));
    if (!titles.includes(title)) return texts.some((text) => text.split(', ').includes(word));
    const text = texts[titles.indexOf(title)];
    return text === value || parseFloat(text) === Number(value);
  };
  input.addEventListener('input', () => {
    const words = input.value
      .replace(/\s*=\s*/g, '=')
      .split(/[\s,]+/)
      .map(plain);
    const rows = [...table.tBodies[0].rows];
    for (const row of rows) {
      const texts = textsOf(row);
      row.hidden = !words.every((word) => matches(texts, word));
    }
    count.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows`;
  });
}

/** Shows the values of the point nearest to the pointer, or of the one that the arrow keys have reached. */
export function enableTooltips(picture: HTMLElement): void {
  const svg = picture.querySelector('svg') as SVGSVGElement;
  const { texts, points } = JSON.parse(picture.querySelector('script')?.textContent ?? '') as PackedTooltips;
  const parts = ['tooltip', 'marker'].map((id) => document.getElementById(id) as HTMLElement);
  const [tooltip, marker] = parts;
  const hide = (): void => parts.forEach((part) => (part.hidden = true));
  const place = (part: HTMLElement, x: number, y: number): unknown =>
    Object.assign(part.style, { left: `${x}px`, top: `${y}px` });
  const onScreen = (): ((point: readonly number[]) => number[]) => {
    const { left, top, width } = svg.getBoundingClientRect();
    const zoom = width / svg.viewBox.baseVal.width;
    return ([x, y]) => [left + zoom * x, top + zoom * y];
  };

  const show = (point: readonly number[] | undefined): void => {
    if (!point) return hide();
    const [, , titles, ...values] = point;
    const lines = texts[titles].split('\n').map((title, i) => (title ? `${title}: ` : '') + texts[values[i]]);
    const hidden = points.filter(([x, y]) => x === point[0] && y === point[1]).length - 1;
    tooltip.textContent = lines.join('\n') + (hidden > 0 ? `\n(and ${hidden} more at this spot)` : '');
    tooltip.hidden = marker.hidden = false;
    const [x, y] = onScreen()(point);
    place(marker, x, y);
    const start = (at: number, size: number, room: number): number =>
      Math.max(0, Math.min(room - size, at + size + 30 < room ? at + 14 : at - size - 14));
    place(tooltip, start(x, tooltip.offsetWidth, innerWidth), start(y, tooltip.offsetHeight, innerHeight));
  };
  const point = ({ clientX, clientY }: PointerEvent): void => {
    const distances = points.map(onScreen()).map(([x, y]) => Math.hypot(x - clientX, y - clientY));
    show(points[distances.indexOf(distances.reduce((a, b) => Math.min(a, b), 24))]);
  };
  let reached = -1;
  svg.addEventListener('keydown', (event) => {
    if (event.key === 'Escape') hide();
    if (event.key !== 'ArrowRight' && event.key !== 'ArrowLeft') return;
    event.preventDefault();
    reached =
      (event.key === 'ArrowRight' ? reached + 1 : Math.max(reached, 0) + points.length - 1) % points.length;
    show(points[reached]);
  });
  svg.addEventListener('pointermove', point);
  svg.addEventListener('pointerdown', point);
  svg.addEventListener('pointerleave', hide);
  svg.addEventListener('blur', hide);
  addEventListener('scroll', hide);
}
