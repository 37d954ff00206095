import { mkdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Resvg } from '@resvg/resvg-js';
import type { TopLevelSpec } from 'vega-lite';
import { renderSvg, themed } from './svg.js';

const fontFiles = ['DejaVuSans.ttf', 'DejaVuSans-Bold.ttf'].map((file) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${file}`),
);

/** An SVG as PNG. The font comes with the package, so a machine without fonts draws the same picture. */
export function renderPng(svg: string): Uint8Array {
  const font = { loadSystemFonts: false, fontFiles, defaultFontFamily: 'DejaVu Sans' };
  return new Resvg(svg, { background: 'white', fitTo: { mode: 'zoom', value: 1.5 }, font }).render().asPng();
}

/** A figure's three files, by extension. */
export function figureFiles(spec: TopLevelSpec, svg: string): Record<string, string | Uint8Array> {
  return { '.vl.json': `${JSON.stringify(themed(spec))}\n`, '.svg': `${svg}\n`, '.png': renderPng(svg) };
}

/**
 * Writes a spec as Vega-Lite JSON, SVG and PNG.
 * @param stem The files' path without an extension.
 * @returns The paths written.
 */
export async function writeFigure(spec: TopLevelSpec, stem: string): Promise<string[]> {
  const files = Object.entries(figureFiles(spec, (await renderSvg(spec)).svg));
  await mkdir(dirname(stem), { recursive: true });
  for (const [extension, content] of files) await writeFile(stem + extension, content);
  return files.map(([extension]) => stem + extension);
}
