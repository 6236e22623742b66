import { execSync } from 'node:child_process';
import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { describe, expect, test } from 'vitest';
import { formatProblem, generateProblem } from '../../src/api.js';
import { launchChromium, openPage } from '../support/browser.js';
import { workspace } from '../support/cli.js';
import { staticHost } from '../support/static-host.js';

const EXAMPLE = 'node_modules/firefly-scheduler/examples/balanced-40x4.dat';
/** It gives the compiler's errors, which a failed command would hide. */
const TYPE_CHECK = `${resolve('node_modules/.bin/tsc')} --noEmit --strict --module nodenext --target es2022 --lib es2022,dom typed.ts 2>&1 || echo failed`;
const SOLVE_ON_BOTH = `
  const outcomes = [];
  for (const backend of ['cpu', 'webgpu']) outcomes.push(await solve(problem, { backend, iterations: 2, population: 4, threads: 2 }));
  const summary = outcomes.map(({ backend }) => backend).join() + ' ' + (outcomes[0].makespan === outcomes[1].makespan);`;

// The scripts' own npm settings would point npm back at this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);
const shell = (command, cwd) =>
  execSync(command, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] }).trim();

/** A repository of the files as they are now, committed or not. Packing it leaves this project's `dist` alone. */
const source = workspace();
for (const file of shell('git ls-files --cached --others --exclude-standard').split('\n').filter(existsSync))
  cpSync(file, source.path(file));
shell(
  'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm test',
  source.folder,
);
// The install from a git URL shows that it builds from nothing.
symlinkSync(resolve('node_modules'), source.path('node_modules'));
const tarball = source.path(shell('npm pack --silent', source.folder).split('\n').at(-1));

function install(spec) {
  const app = workspace({
    'package.json': '{"private":true,"type":"module"}',
    'index.html': '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
  });
  shell(`npm install --prefer-offline --no-audit ${spec}`, app.folder);
  return app;
}

const app = install(tarball);

describe.each([
  ['npm pack', () => app],
  ['a git URL', () => install(`git+${pathToFileURL(source.folder)}`)],
])('installed from %s', (_, installed) => {
  test('the command and the library solve a file on both back ends', () => {
    const app = installed();
    app.write(
      'use.js',
      `import { readProblem, solve } from 'firefly-scheduler'; const problem = await readProblem('${EXAMPLE}'); ${SOLVE_ON_BOTH} console.log(summary);`,
    );
    app.write(
      'typed.ts',
      "import { type Result, readProblem, solve } from 'firefly-scheduler'; export const result: Result = await solve(await readProblem('x'), { seed: 1 });",
    );
    expect(shell('node use.js', app.folder)).toBe('cpu,webgpu true');
    for (const backend of ['cpu', 'webgpu']) {
      expect(
        shell(
          `node_modules/.bin/firefly solve ${EXAMPLE} --algorithm ifacl --iterations 3 --backend ${backend}`,
          app.folder,
        ),
      ).toContain(`on ${backend}`);
    }
    expect(shell(TYPE_CHECK, app.folder)).toBe('');
    expect(
      ['bullmq', 'gpu.js', 'firefly-scheduler/dist/page/index.html'].map((name) =>
        existsSync(app.path(`node_modules/${name}`)),
      ),
    ).toEqual([false, false, true]);
    expect(() => shell('node_modules/.bin/firefly worker --queue redis://127.0.0.1:1', app.folder)).toThrow(
      /npm install bullmq ioredis/,
    );
  });
});

test("the lab's examples are short, and run from the package", () => {
  app.write(
    'typed.ts',
    `import { generateProblem, solve } from 'firefly-scheduler'; import { type LabAlgorithm, openLab } from 'firefly-scheduler/lab';
      const problem = generateProblem({ jobs: 9, machines: 2 });
      export const best: number = (await (await openLab(problem)).swarm({ maleFactor: 'r' })).best.makespan;
      const algorithm: LabAlgorithm<{ size: number }> = { name: 'own', defaults: { size: 1 }, run() {} };
      export const size: number = (await solve(problem, { algorithm, size: 2 })).parameters.size;`,
  );
  app.write('small.dat', formatProblem(generateProblem({ jobs: 16, machines: 3 }), 'rabadi')[0].content);
  for (const [file, name] of [
    ['yang', 'yang'],
    ['islands', 'islands'],
    ['differential-evolution', 'de'],
  ]) {
    const code = app.read(`node_modules/firefly-scheduler/examples/lab/${file}.js`);
    expect(code.split('\n').length).toBeLessThan(80);
    expect(code.match(/(?<=from ')[^']+/g)).toEqual(['firefly-scheduler']);
    app.write(`${file}.js`, code);
    expect(shell(`node ${file}.js small.dat`, app.folder)).toMatch(new RegExp(`^${name}: makespan \\d+`, 'm'));
  }
  expect(shell(TYPE_CHECK, app.folder)).toBe('');
});

describe('a Vite app with no configuration', () => {
  /** Gives what Vite warned of, and what the page then shows. */
  async function buildAndOpen(program) {
    app.write(
      'main.js',
      `import { generateProblem, solve } from 'firefly-scheduler'; const problem = generateProblem({ jobs: 30, machines: 3 }); ${program} document.body.innerHTML = '<p>' + summary;`,
    );
    const warnings = [];
    const warn = (text) => warnings.push(text);
    await build({ root: app.folder, customLogger: { info() {}, warn, warnOnce: warn, error: warn } });
    const browser = await launchChromium(true);
    try {
      const { page, faults } = await openPage(browser, await staticHost(app.path('dist'), '/'));
      return { shown: await page.locator('p').innerText(), faults, warnings };
    } finally {
      await browser.close();
    }
  }

  test('solves on both back ends', async () => {
    expect(await buildAndOpen(SOLVE_ON_BOTH)).toEqual({ shown: 'cpu,webgpu true', faults: [], warnings: [] });
  });

  test("runs an example's kernel, and the lab", async () => {
    const program = `import { openLab } from 'firefly-scheduler/lab';
      import algorithm from './node_modules/firefly-scheduler/examples/lab/differential-evolution.js';
      const own = await solve(problem, { algorithm, backend: 'webgpu', population: 32, iterations: 20 });
      const { makespan } = await (await openLab(problem, { backend: 'webgpu' })).evaluate([own.schedule]);
      const summary = [own.backend, own.makespan < own.history[0].makespan, makespan[0] === own.makespan];`;
    expect(await buildAndOpen(program)).toMatchObject({ shown: 'webgpu,true,true', faults: [] });
  });
});
