// The font of the figures. It comes with the package, so a machine without fonts draws the same picture.
import { createRequire } from 'node:module';
import { type Font, openSync } from 'fontkit';

export const fontFiles = ['DejaVuSans.ttf', 'DejaVuSans-Bold.ttf'].map((file) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${file}`),
);

export const [regularFont, boldFont] = fontFiles.map((file) => openSync(file) as Font);

/** In pixels, without kerning, which only narrows a text. */
export function textWidth(text: string, size: number, isBold = false): number {
  const font = isBold ? boldFont : regularFont;
  const units = font.glyphsForString(text).reduce((total, { advanceWidth }) => total + advanceWidth, 0);
  return Math.ceil((size * units) / font.unitsPerEm);
}

/** Breaks a text into lines no wider than `width`: after commas if that will do, else between words, else anywhere. */
export function wrapText(
  text: string,
  size: number,
  width: number,
  breaks = [/(?<=, )/, /(?<=[ -])/, /(?=.)/u],
): string[] {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), size) <= width;
  if (fits(text) || breaks.length === 0) return [text.trimEnd()];
  const lines = [''];
  for (const piece of text.split(breaks[0])) {
    if (fits(lines[lines.length - 1] + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.filter(Boolean).flatMap((line) => wrapText(line, size, width, breaks.slice(1)));
}

/** A text no wider than `width`. It loses its middle, since long labels often differ at their end. */
export function shorten(text: string, size: number, width: number): string {
  const letters = [...text];
  for (let kept = letters.length >> 1; kept > 1 && textWidth(text, size) > width; kept--)
    text = `${letters.slice(0, kept - 1).join('')}…${letters.slice(1 - kept).join('')}`;
  return text;
}
