import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { parseProblem, readProblem } from '../../src/node/index.js';
import { ALGORITHMS } from '../../src/search/algorithms.js';
import { start, workspace } from '../support/cli.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
/** These serve until stopped or run for minutes. Other tests run them in short form. */
const LONG = /firefly (web|worker|bench)|dataset[12]|lab\/study/;

const blocksOf = (page, language) =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(
    ([, code]) => code,
  );

test.each(PAGES)('the links and samples of %s work', async (page) => {
  for (const [, path, anchor] of readFileSync(page, 'utf8').matchAll(/\]\((?!http)([^)#]*)(?:#([^)]+))?\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    expect(existsSync(target), target).toBe(true);
    if (anchor)
      expect(readFileSync(target, 'utf8'), target).toMatch(new RegExp(`^#+ ${anchor.replaceAll('-', '.')}$`, 'im'));
  }

  const space = workspace();
  cpSync('examples', space.path('examples'), { recursive: true });
  mkdirSync(space.path('node_modules'));
  symlinkSync(resolve('.'), space.path('node_modules/firefly-scheduler'));
  // What a page shows a command printing, it prints.
  for (const shown of blocksOf(page, 'console')) {
    const [command, ...lines] = shown.trim().split('\n');
    const { stdout, stderr } = await space.firefly(...command.split(/ +/).slice(2));
    for (const line of lines.filter((text) => text !== '...'))
      expect(stdout + stderr).toContain(line.replace(/ \.\.\.$/, ''));
  }
  for (const line of blocksOf(page, 'sh').join('').split('\n')) {
    const [, args] = /(?:^|npx )firefly ([^#]*)/.exec(line) ?? [];
    if (!args || LONG.test(line)) continue;
    const words = args.trim().replaceAll('"', '').split(/ +/);
    // The default would be nine seconds of both cores.
    if (words[0] === 'solve' && !/--(time-limit|iterations|evaluations)/.test(args)) words.push('--time-limit', '1');
    expect(await space.firefly(...words), line).toMatchObject({ code: 0 });
  }
  for (const code of blocksOf(page, 'js')) {
    space.write('sample.mjs', code);
    expect(await start(process.execPath, ['sample.mjs'], { cwd: space.folder }).done).toMatchObject({
      code: 0,
      stderr: '',
    });
  }
  for (const content of blocksOf(page, 'json')) {
    if (!content.includes('firefly-mapping'))
      expect(parseProblem({ name: 'sample.json', content }).warnings).toEqual([]);
    else expect((await readProblem('examples/export', { mapping: JSON.parse(content) })).machineCount).toBe(3);
  }
});

test('every parameter is documented', () => {
  const page = readFileSync('docs/algorithms.md', 'utf8');
  for (const { defaults } of Object.values(ALGORITHMS))
    for (const name of Object.keys(defaults)) expect(page).toContain(`\`${name}\``);
});
