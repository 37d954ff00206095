import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { TopLevelSpec } from 'vega-lite';
import { renderPng } from './png.js';
import { renderSvg, themed } from './svg.js';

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
