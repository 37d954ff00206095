import { createRequire } from 'node:module';
import { Resvg } from '@resvg/resvg-js';
import { encode } from 'fast-png';

const ZOOM = 1.5;
const COLOURS = 256;

const fontFiles = ['DejaVuSans.ttf', 'DejaVuSans-Bold.ttf'].map((file) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${file}`),
);

const channels = (colour: number): number[] => [colour & 255, (colour >> 8) & 255, (colour >> 16) & 255];

/**
 * Reduces opaque RGBA pixels to a palette, which makes a chart a third of the size with no visible change. Colours
 * enter it by frequency, so large fills stay exact, unless one that is already there is all but the same.
 */
function toPalette(pixels: Buffer): { data: Uint8Array; palette: number[][] } {
  // Most of a chart is long runs of one colour, so each run is looked up once.
  const runs: { colour: number; start: number; end: number }[] = [];
  const counts = new Map<number, number>();
  const words = new Uint32Array(new Uint8Array(pixels).buffer);
  for (let start = 0, end = 1; start < words.length; end++) {
    if (end < words.length && words[end] === words[start]) continue;
    const colour = pixels.readUIntLE(4 * start, 3);
    runs.push({ colour, start, end });
    counts.set(colour, (counts.get(colour) ?? 0) + end - start);
    start = end;
  }

  const palette: number[][] = [];
  const indices = new Map<number, number>();
  for (const [colour, count] of [...counts].sort((a, b) => b[1] - a[1])) {
    const [red, green, blue] = channels(colour);
    const distances = palette.map((c) => (c[0] - red) ** 2 + (c[1] - green) ** 2 + (c[2] - blue) ** 2);
    const nearest = Math.min(...distances);
    // A rare colour, such as the edge of a line, must differ more to earn a place.
    const isNew = palette.length < COLOURS && nearest > (count > 5000 ? 0 : count > 500 ? 150 : 900);
    indices.set(colour, isNew ? palette.push([red, green, blue]) - 1 : distances.indexOf(nearest));
  }
  const data = new Uint8Array(words.length);
  for (const { colour, start, end } of runs) data.fill(indices.get(colour) ?? 0, start, end);
  return { data, palette };
}

/** An SVG as PNG. The font comes with the package, so a machine without fonts draws the same picture. */
export function renderPng(svg: string): Uint8Array {
  const { width, height, pixels } = new Resvg(svg, {
    background: 'white',
    fitTo: { mode: 'zoom', value: ZOOM },
    font: { loadSystemFonts: false, fontFiles, defaultFontFamily: 'DejaVu Sans' },
  }).render();
  return encode({ width, height, channels: 1, ...toPalette(pixels) }, { zlib: { level: 9 } });
}
