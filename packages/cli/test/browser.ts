// Real Chromium on the pages of the built command. FIREMESH_CHROMIUM names the browser if `chromium` is not on the PATH.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect } from 'vitest';

const OFFLINE = '--disable-quic --disable-background-networking --disable-component-update --disable-sync --enable-unsafe-swiftshader';
let browser;

afterAll(async () => (await browser)?.close());

/** `page.complaints` has every error, and every request that leaves the page's own origin. */
export async function open(url) {
  const found = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  browser ??= chromium.launch({ executablePath: process.env.FIREMESH_CHROMIUM ?? found, args: OFFLINE.split(' '), timeout: 0 });
  const page = Object.assign(await (await browser).newPage({ viewport: { width: 1200, height: 800 } }), { complaints: [] });
  // The test's own limit ends a hang.
  page.setDefaultTimeout(0);
  page.on('pageerror', (error) => page.complaints.push(error.message));
  page.on('console', (message) => message.type() === 'error' && page.complaints.push(message.text()));
  page.on(
    'request',
    (request) => request.url().startsWith(url) || /^(data|blob):/.test(request.url()) || page.complaints.push(request.url()),
  );
  await page.goto(url);
  return page;
}

export async function startViewer(folder, name) {
  const { child, ended } = folder.start(['view', name, '--port', '0']);
  const [line] = await Promise.race([once(child.stdout, 'data'), ended.then(({ stderr }) => expect.fail(stderr))]);
  return /http:\S+/.exec(line)[0];
}

export const painted = (page) => page.waitForSelector('#stage[aria-busy=false]');

/** Sets a control as a user would, and waits for the picture. */
export async function set(page, id, value) {
  const control = page.locator(`#${id}`);
  if (typeof value === 'boolean') await control.setChecked(value);
  else if (typeof value === 'string') await control.selectOption({ label: value });
  else
    await control.evaluate(
      (slider, to) => Object.assign(slider, { value: to }).dispatchEvent(new Event('input', { bubbles: true })),
      value,
    );
  await painted(page);
}

/** The shares of a canvas's pixels that have some kinds of colour. */
export const colours = (page, selector = '#scene') =>
  page.locator(selector).evaluate((canvas) => {
    const context = new globalThis.OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    context.drawImage(canvas, 0, 0);
    const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
    const tests = {
      blue: (red, green, blue) => blue > red + 60 && green < 130,
      red: (red, green, blue) => red > green + 90 && red > blue + 90,
      green: (red, green, blue) => green > red + 60 && green > blue + 30,
      yellow: (red, green, blue) => red > 220 && green > 130 && blue < 110,
      dark: (red, green, blue) => Math.max(red, green, blue) < 110,
      white: (red, green, blue) => Math.min(red, green, blue) > 252,
    };
    const shareOf = (test) =>
      data.reduce((count, _, at) => count + (at % 4 === 0 && data[at + 3] > 0 && test(data[at], data[at + 1], data[at + 2])), 0);
    return Object.fromEntries(Object.entries(tests).map(([name, test]) => [name, (4 * shareOf(test)) / data.length]));
  });

/** What the page says under the cursor, at shares of the picture's width and height. */
export async function probe(page, across, down) {
  const { x, y, width, height } = await page.locator('#scene').boundingBox();
  await page.mouse.move(x + across * width, y + down * height);
  return page.locator('#probe').textContent();
}
