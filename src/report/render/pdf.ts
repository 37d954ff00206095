import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { boldFont, regularFont } from './font.js';

const drawSvg = createRequire(import.meta.url)('svg-to-pdfkit') as (
  document: PDFKit.PDFDocument,
  svg: string,
  x: number,
  y: number,
  options: object,
) => void;

/**
 * What Vega writes and nothing shows: the unpainted frames of its groups, which are half of all paths, and the dash
 * pattern of a solid line, which PDF does not allow.
 */
const UNDRAWN =
  /<path class="(?:back|fore)ground"(?![^>]* (?:fill|stroke)=)[^>]*>| stroke-dasharray="1,0"(?=[^<>]*>)/g;

/** The printed size of a figure's pixel. The smallest text has 10 pixels, and so 7.2 points. */
export const POINTS_PER_PIXEL = 0.72;

/**
 * An SVG as a PDF of one page, with its font embedded.
 * @param pageWidth In points. A narrower figure is centred. Without it the page is as wide as the figure.
 */
export function renderPdf(svg: string, pageWidth?: number): Promise<Uint8Array> {
  const [width, height] = (/viewBox="0 0 (\S+) (\S+)"/.exec(svg) ?? []).slice(1).map(Number);
  const page = pageWidth ?? width * POINTS_PER_PIXEL;
  const scale = Math.min(POINTS_PER_PIXEL, page / width);
  // A fixed date, so that the same results give the same file.
  const info = { Creator: 'qats-lab', CreationDate: new Date(0) };
  const document = new PDFDocument({ size: [page, height * scale], margin: 0, font: '', info });
  document.translate((page - width * scale) / 2, 0).scale(scale);
  drawSvg(document, svg.replace(UNDRAWN, ''), 0, 0, {
    width,
    height,
    assumePt: true,
    fontCallback: (_: string, isBold: boolean) => (isBold ? boldFont : regularFont),
  });
  document.end();
  return buffer(document);
}
