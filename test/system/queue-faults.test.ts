import { readFileSync } from 'node:fs';
import { Redis } from 'ioredis';
import { expect, test, vi } from 'vitest';
import { connect } from '../../src/study/redis.js';
import { workspace } from '../support/cli.js';
import { PASSWORD, PATIENCE, startRedis } from '../support/redis.js';
import { storedLines } from '../support/studies.js';

const configOf = (budget, seeds) =>
  JSON.stringify({ instances: [{ generate: { jobs: 60, machines: 3 } }], algorithms: ['sa'], seeds, budget });
const space = workspace({ 'short.json': configOf({ iterations: 5 }, 6), 'slow.json': configOf({ timeLimit: 2 }, 1) });
const redis = await startRedis();

const study = (config, folder, url, env?) => space.launch(['study', config, '--output', folder, '--queue', url], env);
/** In a process group of its own. */
const worker = (url, env?) => space.launch(['worker', '--queue', url, '--processes', 1], env, true);
const childrenOf = ({ child: { pid } }) =>
  readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
const said = ({ seen }, words) => vi.waitFor(() => expect(seen.stderr).toMatch(words), PATIENCE);

async function studyThrough(url, folder, env?) {
  const helper = worker(url, env);
  expect(await study('short.json', folder, url, env).done).toMatchObject({ code: 0, stderr: '' });
  helper.child.kill('SIGTERM');
  expect((await helper.done).code).toBe(0);
  expect(storedLines(space, folder)).toHaveLength(6);
}

async function keysIn(url) {
  const client = new Redis(url);
  return client.keys('*').finally(() => client.disconnect());
}

test('REDISS in capitals is TLS too', async () => {
  const { url, certificate } = await startRedis({ tls: true });
  await studyThrough(url.replace('redis', 'REDISS'), 'tls', { NODE_EXTRA_CA_CERTS: certificate });
});

test('a password with a percent sign works in the query', async () => {
  const { port } = await startRedis({ password: `100%${PASSWORD}` });
  await studyThrough(`redis://127.0.0.1:${port}?password=100%25${PASSWORD}`, 'percent');
});

test('a study keeps to its database, and leaves no result there', async () => {
  await studyThrough(`${redis.url}/3`, 'third');
  expect(await keysIn(`${redis.url}/0`)).toEqual([]);
  const keys = await keysIn(`${redis.url}/3`);
  expect(keys.filter((key) => key.startsWith('firefly:instance:'))).toHaveLength(1);
  expect(keys.filter((key) => /events|completed|-\d+$/.test(key))).toEqual([]);
});

test.each([
  ['its process group gets SIGTERM', (helper) => process.kill(-helper.child.pid, 'SIGTERM')],
  ['the process that makes it is killed', (helper) => process.kill(childrenOf(helper)[0], 'SIGKILL')],
])('a run is made although %s', async (name, strike) => {
  const url = `${redis.url}/4`;
  const [helper, running] = [worker(url), study('slow.json', name, url)];
  await said(helper, /started/);
  await vi.waitFor(() => expect(childrenOf(helper)).toHaveLength(1), PATIENCE);
  // By now it is in mid-run, as a rule. If it is still starting, the signal ends it, and the run is tried again.
  await new Promise((resolve) => setTimeout(resolve, 800));
  strike(helper);
  expect((await running.done).code).toBe(0);
  expect(storedLines(space, name)).toHaveLength(1);
  expect(helper.seen.stderr).not.toMatch(/failed/);
  if (name.includes('killed')) helper.child.kill('SIGTERM');
  expect((await helper.done).code).toBe(0);
});

test('a Redis that stops answering is reported and waited for, but not past a signal', async () => {
  const { url, child } = await startRedis();
  const [helper, patient, stopped] = [
    worker(`${url}/1`),
    study('short.json', 'patient', url),
    study('short.json', 'stopped', url),
  ];
  await said(helper, /Taking runs/);
  for (const { seen } of [patient, stopped]) await vi.waitFor(() => expect(seen.stdout).toMatch(/6 runs/), PATIENCE);
  child.kill('SIGSTOP');
  for (const process of [helper, patient, stopped]) await said(process, /warning: cannot reach Redis.*does not answer/);
  for (const { child: own } of [helper, stopped]) own.kill('SIGTERM');
  for (const { done } of [helper, stopped])
    expect(await done).toMatchObject({ code: 1, stderr: expect.stringMatching(/error: cannot reach Redis/) });

  child.kill('SIGCONT');
  await said(patient, /answers again/);
  worker(url);
  expect((await patient.done).code).toBe(0);
});

test.each(['SIGSTOP', 'SIGKILL'])('a Redis that stays away after %s is given up', async (signal) => {
  const { url, child } = await startRedis();
  const lines = [];
  const connection = await connect(url, (line) => lines.push(line), { noted: 0.5, most: 2 });
  child.kill(signal);
  const { message } = await connection.lost(new AbortController().signal);
  connection.close();
  expect(message).toMatch(signal === 'SIGSTOP' ? /does not answer/ : /ECONNREFUSED/);
  expect(lines).toEqual([expect.stringMatching(/^warning: .* 2 s$/)]);
});
