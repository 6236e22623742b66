import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { describeAdapter } from '../../src/gpu/device.js';
import { scoutAdapters, whyDawnCannotLoad } from '../../src/node/dawn.js';
import { TIMESTAMP_STEP, typicalReading } from '../../src/throughput/profiler.js';
import { start } from '../support/cli.js';
import { NO_DRIVER } from '../support/drivers.js';

const LINUX = { platform: 'linux', arch: 'x64', release: '6.1.0', glibc: '2.36' };

test.each([
  [{ platform: 'darwin', arch: 'arm64', release: '24.6.0' }, 'dlopen: Symbol not found', /macOS 26/],
  [
    { platform: 'darwin', arch: 'arm64', release: '25.0.0' },
    'code signature invalid\nmore',
    /^code signature invalid$/,
  ],
  [{ platform: 'win32' }, 'The specified module could not be found.', /Visual C\+\+ Redistributable/],
  [{ glibc: '2.31' }, "version `GLIBC_2.32' not found", /glibc 2\.34 or later, and this system has 2\.31/],
  [{ glibc: undefined }, 'Error loading shared library ld-linux-x86-64.so.2', /another C library/],
  [{ glibc: '2.34' }, "version `GLIBCXX_3.4.30' not found", /libstdc\+\+ of GCC 12/],
  [{ arch: 'ppc64' }, 'Cannot find module', /this is linux on ppc64/],
  [{}, "Cannot find package 'webgpu'", /install it again/],
])('Dawn that cannot load on %j gets its true cause', (system, message, cause) => {
  expect(whyDawnCannotLoad({ ...LINUX, ...system }, message)).toMatch(cause);
});

test('the scout finds the adapter', async () => {
  const [info] = await scoutAdapters();
  expect(describeAdapter(info).name.toLowerCase()).toContain(process.env.EXPECTED_ADAPTER ?? '');
});

test('with a device node but no Vulkan, looking for a GPU prints nothing, where Dawn itself does', async () => {
  const dawn = pathToFileURL(resolve('dist/node/dawn.js'));
  const run = (call) =>
    start(
      process.execPath,
      ['--input-type=module', '-e', `import * as dawn from '${dawn}'; console.log(await ${call})`],
      {
        env: NO_DRIVER,
      },
    ).done;
  expect(await run(`dawn.hasHardwareAdapter(['.'])`)).toEqual({ code: 0, stdout: 'false\n', stderr: '' });
  expect((await run('(await dawn.loadDawn()).requestAdapter()')).stderr).not.toBe('');
});

test('a kernel far shorter than a step of the timestamps still gets its time', () => {
  const stamp = (time) => Math.floor(time / TIMESTAMP_STEP) * TIMESTAMP_STEP;
  const readings = Array.from({ length: 500 }, (_, run) => stamp(run * 1.234 + 0.01) - stamp(run * 1.234));
  expect(typicalReading(readings)).toBeCloseTo(0.01, 3);
  expect(typicalReading([0, 0, 0])).toBeGreaterThan(0);
  expect(typicalReading([10, 11, 90])).toBe(11);
});
