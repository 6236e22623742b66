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
