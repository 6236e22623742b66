import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, vi } from 'vitest';
import { start, workspace } from './cli.js';

export const PASSWORD = 's3cr3t-pa55';
export const PATIENCE = { timeout: 60_000, interval: 5 };

/** Accepts connections, and says nothing. */
export async function listen() {
  const server = createServer((socket) => socket.on('error', () => undefined).resume());
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { server, port: server.address().port };
}

export async function freePort() {
  const { server, port } = await listen();
  await once(server.close(), 'close');
  return port;
}

/** A real Redis of the test's own. With `tls` it speaks nothing else, and `certificate` is the one to trust. */
export async function startRedis({ password = PASSWORD, tls = false } = {}) {
  const [port, space] = [await freePort(), workspace()];
  const cwd = space.folder;
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem -out cert.pem';
  const subject = ['-subj', '/CN=redis', '-addext', 'subjectAltName=IP:127.0.0.1'];
  if (tls) expect((await start('openssl', [...request.split(' '), ...subject], { cwd }).done).code).toBe(0);
  const keys = '--tls-cert-file cert.pem --tls-key-file key.pem --tls-auth-clients no'.split(' ');
  const ports = tls ? ['--port', 0, '--tls-port', port, ...keys] : ['--port', port];
  const { child, seen } = start(
    'redis-server',
    ['--bind', '127.0.0.1', ...ports, '--requirepass', password, '--save', ''],
    { cwd },
  );
  await vi.waitFor(() => expect(seen.stdout).toMatch(/Ready to accept/), PATIENCE);
  const url = `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
  return { port, child, url, certificate: space.path('cert.pem') };
}
