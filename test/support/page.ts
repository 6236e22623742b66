import axe from 'axe-core';

export const settled = (page) => page.locator('#problem[aria-busy=false]').waitFor();

export async function press(page, name) {
  await settled(page);
  await page.getByRole('button', { name, exact: true }).click();
  await settled(page);
}

export async function drop(page, texts) {
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, Object.entries(texts));
  await settled(page);
}

/** Gives the text of the view's form, once its run has ended. */
export async function finished(page, view = 'plan') {
  await page.locator(`#${view} form :is(.status:has-text("Done"), .error)`).waitFor();
  return page.locator(`#${view} form`).first().innerText();
}

export async function solveFor(page, button) {
  await press(page, button);
  return finished(page);
}

export async function save(page, button, space) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  await download.saveAs(space.path(download.suggestedFilename()));
  return download.suggestedFilename();
}

export async function seriousFindings(page) {
  await page.evaluate(axe.source);
  // Preloading would fetch the style sheet, which only the page's own rules may allow.
  const { violations } = await page.evaluate('axe.run({ preload: false })');
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

export async function lanes(page) {
  // The rows are drawn once the chart has been measured.
  await page.locator('.lane').first().waitFor({ state: 'attached' });
  return page
    .locator('.lane')
    .evaluateAll((rows) =>
      rows.map((row) => [...row.querySelectorAll('title')].map((title) => title.textContent.split(' ')[0])),
    );
}
export const figures = (page) => page.locator('.figure').allInnerTexts();
export const told = (page) => page.locator('.notice:visible').innerText();
export const bar = (page, order) => page.locator('.job', { hasText: order }).locator('rect').last();

/** Of a text such as `1 h 46 min`. */
export const minutesIn = (text) =>
  60 * Number(/([\d,]+) h/.exec(text)?.[1].replace(',', '') ?? 0) + Number(/(\d+) min/.exec(text)?.[1] ?? 0);

/** Fills in the dialog that a button opens, and sends it off. */
export async function fillIn(page, button, fields) {
  await press(page, button);
  const dialog = page.getByRole('dialog');
  for (const [label, value] of Object.entries(fields)) {
    const field = dialog.getByLabel(label);
    const kind = await field.evaluate(({ type }) => type);
    const fill = { file: 'setInputFiles', 'select-one': 'selectOption', radio: 'setChecked' }[kind] ?? 'fill';
    await field[fill](value);
  }
  await dialog.locator('.primary').click();
  await settled(page);
}
