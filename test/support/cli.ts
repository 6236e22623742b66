import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll } from 'vitest';

const MAIN = resolve('dist/cli/main.js');
const folders = [];
const children = [];
afterAll(() => {
  for (const child of children) child.kill('SIGKILL');
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

export function start(command, args, { cwd, env = {}, detached = false } = {}) {
  const child = spawn(command, args.map(String), { cwd, detached, env: { ...process.env, ...env } });
  children.push(child);
  const seen = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      seen[stream] += text;
    });
  }
  const done = new Promise((settle, reject) =>
    child.on('error', reject).on('close', (code) => settle({ code, ...seen })),
  );
  return { child, seen, done };
}

/** An empty folder in which to run the built command. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'firefly-test-'));
  folders.push(folder);
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const launch = (args, env?, detached?) => start(process.execPath, [MAIN, ...args], { cwd: folder, env, detached });
  return {
    folder,
    path,
    write,
    launch,
    read: (name) => readFileSync(path(name), 'utf8'),
    firefly: (...args) => launch(args).done,
  };
}

/** As a shell would split them. */
export const wordsOf = (line) =>
  [...line.matchAll(/"((?:[^"\\]|\\.)*)"|(\S+)/g)].map(([, quoted, bare]) => quoted?.replace(/\\(.)/g, '$1') ?? bare);
