import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];

export function launchChromium(withWebGpu: boolean) {
  const candidates = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'google-chrome'].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  // The browser brings its own SwiftShader.
  const { VK_ICD_FILENAMES, ...env } = process.env;
  return chromium.launch({
    executablePath,
    env: env as Record<string, string>,
    args: [...QUIET, withWebGpu ? '--enable-unsafe-webgpu' : '--disable-gpu'],
  });
}

/** `faults` collects console errors, uncaught errors and requests to anywhere else. */
export async function openPage(browser: Browser, url: string, options = {}) {
  const page = await browser.newPage(options);
  const faults: string[] = [];
  page.setDefaultTimeout(60_000);
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'request',
    (request) => !/^(blob|data):/.test(request.url()) && !request.url().startsWith(url) && faults.push(request.url()),
  );
  await page.goto(url);
  return { page, faults };
}
