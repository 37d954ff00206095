// The page in a real browser. Without one these tests are skipped, unless QATS_LAB_REQUIRE_BROWSER is set.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { writeReport } from '../../src/report/write-report.js';
import { scratch } from '../cli/harness.js';
import { madeUp, plausible } from './made-up.js';

const installed = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['google-chrome', 'chromium', 'chromium-browser'].map((name) => join(folder, name)));
const executablePath = [chromium.executablePath(), ...installed].find((path) => existsSync(path));
const isSkipped = !executablePath && !process.env.QATS_LAB_REQUIRE_BROWSER;
if (isSkipped) process.stderr.write('Skipped: the report in a browser, since Chromium is not installed.\n');

describe.skipIf(isSkipped)('the page in Chromium, offline', () => {
  let browser: Browser;
  let page: Page;
  const complaints: string[] = [];
  const requests: string[] = [];
  const column = (index: number) =>
    page.locator(`#table-time tbody tr:not([hidden]) td:nth-child(${index})`).allTextContents();

  beforeAll(async () => {
    const file = {
      description: '</title><script>alert(1)</script>',
      grid: { n: [1001, 10001], m: [2, 10], s: [2, 3, 6, 11, 21, 51, 101, 201], sigma: [0.1, 1] },
      methods: ['qats', { use: 'viterbi', name: '<b>x</b>' }],
      claims: [
        {
          statement: 'Twice as slow',
          statistic: 'median(seconds / seconds(qats))',
          where: { method: '<b>x</b>', n: 1001, m: 2, s: 11, sigma: 1 },
          bound: '1.9 to 2.1',
        },
      ],
    };
    const { experiment, folders } = await madeUp({ ...file, replicates: 12 }, plausible);
    const report = await writeReport(experiment, folders);
    // Away from its folder, as when it is attached to a letter.
    const address = pathToFileURL(
      join(scratch({ 'attached.html': readFileSync(report.page) }), 'attached.html'),
    ).href;
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage({ offline: true });
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('dialog', (dialog) => complaints.push(dialog.message()));
    page.on('request', (request) => request.url() !== address && requests.push(request.url()));
    await page.goto(address);
    await page.locator('#table-time input').waitFor();
  });
  afterAll(() => browser?.close());

  it('begins with the findings and a figure, and gives a claim one line that opens by keyboard', async () => {
    expect(await page.locator('#findings dd').nth(1).innerText()).toContain(
      'QATS is the fastest in all 64 settings',
    );
    expect((await page.locator('figure').first().boundingBox()).y).toBeLessThan(1200);
    const claim = page.locator('.claim');
    expect(await claim.innerText()).toMatch(/^holds\s+1\. Twice as slow\s+Ours: 2 \(2 to 2\)\s*$/);
    await claim.locator('summary').press('Enter');
    expect(await claim.innerText()).toContain('median(seconds / seconds(qats))');
  });

  it('draws every figure, with its caption', async () => {
    const figures = await page.locator('figure').evaluateAll((all) =>
      all.map((figure) => ({
        width: figure.querySelector('svg')?.getBoundingClientRect().width ?? 0,
        marks: [...figure.querySelectorAll('path')].filter((path) => path.getTotalLength() > 0).length,
        caption: figure.querySelector('figcaption')?.textContent,
      })),
    );
    expect(figures.length).toBeGreaterThanOrEqual(6);
    for (const { width, marks, caption } of figures) {
      expect(width).toBeGreaterThan(300);
      expect(marks).toBeGreaterThan(8);
      expect(caption).toMatch(/^Figure \d+\./);
    }
  });

  it('shows the values of the curve under the pointer', async () => {
    const curve = page.locator('#figure-time-ratios .wide path[stroke-dasharray]').first();
    await page.locator('#figure-time-ratios').scrollIntoViewIfNeeded();
    const { x, y } = await curve.evaluate((path: SVGPathElement) => {
      const { x, y } = path.getPointAtLength(0).matrixTransform(path.getScreenCTM() ?? undefined);
      return { x, y };
    });
    await page.mouse.move(x, y);
    expect(await page.locator('#tooltip').innerText()).toMatch(/method: <b>x<\/b>\n[^]*median: 2\n/);
  });

  it('steps through the points of a figure by the arrow keys', async () => {
    const picture = page.locator('#figure-time-ratios .wide svg');
    await picture.press('ArrowRight');
    const first = await page.locator('#tooltip').textContent();
    await picture.press('ArrowRight');
    expect(await page.locator('#tooltip').textContent()).not.toBe(first);
    await picture.press('ArrowLeft');
    expect(await page.locator('#tooltip').textContent()).toBe(first);
  });

  it('sorts a table by number, both ways', async () => {
    const heading = page.locator('#table-time th', { hasText: 'median' });
    const medians = async () => (await column(9)).map(parseFloat);
    const ascending = (await medians()).toSorted((a, b) => a - b);
    expect(ascending).toHaveLength(128);
    expect(await medians()).not.toEqual(ascending);
    await heading.click();
    expect(await medians()).toEqual(ascending);
    await heading.click();
    expect(await medians()).toEqual(ascending.toReversed());
  });

  it('filters a table, and keeps a name as text', async () => {
    await page.locator('#table-time input').fill('n=1001 sigma = 1, <b>');
    expect(await column(6)).toEqual(Array(16).fill('<b>x</b>'));
    expect(await page.locator('#table-time output').textContent()).toBe('16 of 128 rows');
    expect(await page.locator('#figure-errors text').allTextContents()).toContain('<b>x</b>');
    expect(await page.locator('b').count()).toBe(0);
  });

  it("fits a phone, with the claims' values in view and the figures at their drawn size", async () => {
    await page.setViewportSize({ width: 390, height: 800 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    const { x, width } = await page.locator('.ours').boundingBox();
    expect(x + width).toBeLessThanOrEqual(390);
    const zooms = await page
      .locator('figure svg:visible')
      .evaluateAll((all: SVGSVGElement[]) =>
        all.map((svg) => svg.getBoundingClientRect().width / svg.viewBox.baseVal.width),
      );
    expect(zooms).toHaveLength(await page.locator('figure').count());
    expect(Math.min(...zooms)).toBeGreaterThan(0.99);
  });

  it('has a clean console, and asked for nothing', () => {
    expect({ complaints, requests }).toEqual({ complaints: [], requests: [] });
  });
});
