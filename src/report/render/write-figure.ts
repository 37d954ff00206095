import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { renderAsync } from '@resvg/resvg-js';
import type { TopLevelSpec } from 'vega-lite';
import { fontFiles } from './font.js';
import { renderSvg, themed } from './svg.js';

/** An SVG as PNG, drawn on another thread. */
export async function renderPng(svg: string): Promise<Uint8Array> {
  const font = {
    loadSystemFonts: false,
    fontFiles,
    defaultFontFamily: 'DejaVu Sans',
  };
  return (await renderAsync(svg, { background: 'white', fitTo: { mode: 'zoom', value: 1.5 }, font })).asPng();
}

/** A figure's three files, by extension. */
export async function figureFiles(
  spec: TopLevelSpec,
  svg: string,
): Promise<Record<string, string | Uint8Array>> {
  return {
    '.vl.json': `${JSON.stringify(themed(spec))}\n`,
    '.svg': `${svg}\n`,
    '.png': await renderPng(svg),
  };
}

/**
 * Writes a spec as Vega-Lite JSON, SVG and PNG.
 * @param stem The files' path without an extension.
 * @returns The paths written.
 */
export async function writeFigure(spec: TopLevelSpec, stem: string): Promise<string[]> {
  const files = Object.entries(await figureFiles(spec, (await renderSvg(spec)).svg));
  await mkdir(dirname(stem), { recursive: true });
  for (const [extension, content] of files) await writeFile(stem + extension, content);
  return files.map(([extension]) => stem + extension);
}
