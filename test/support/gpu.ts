import { afterAll } from 'vitest';
import { GpuBackend } from '../../src/gpu/backend.js';
import { borrowDevice, findAdapter } from '../../src/gpu/device.js';
import { nodePlatform } from '../../src/node/platform.js';

const devices = [];
afterAll(() => {
  for (const device of devices) device.destroy();
});

/** With the default limits. A missing adapter fails the test, and so does the wrong one. */
export async function newDevice() {
  const adapter = await findAdapter(await nodePlatform.gpu(false));
  if (!adapter) throw new Error(`There is no WebGPU adapter. ${nodePlatform.adapterAdvice}`);
  const device = await adapter.requestDevice();
  devices.push(device);
  const { name } = borrowDevice(device).adapter;
  if (!name.toLowerCase().includes(process.env.EXPECTED_ADAPTER ?? ''))
    throw new Error(`expected ${process.env.EXPECTED_ADAPTER}, not ${name}`);
  return device;
}

export const backendOn = (device, tuning?) => new GpuBackend(borrowDevice(device), tuning);

/** Puts `guard` around the index of every use of one array. */
function guardIndices(code, array) {
  const use = new RegExp(`(?<![.\\w])${array}\\[`, 'g');
  let guarded = code;
  for (const { index } of [...code.matchAll(use)].reverse()) {
    const start = index + array.length + 1;
    let end = start;
    for (let depth = 0; guarded[end] !== ']' || depth > 0; end++) depth += { '[': 1, ']': -1 }[guarded[end]] ?? 0;
    guarded = `${guarded.slice(0, start)}guard(u32(${guarded.slice(start, end)}), arrayLength(&${array}))${guarded.slice(end)}`;
  }
  return guarded;
}

/**
 * WGSL lets a device abandon an invocation that indexes out of bounds, and no driver here does. On this real device the
 * shaders are rewritten so that such an invocation reaches nothing but first elements from then on.
 */
export async function trappingDevice(edit = (code) => code) {
  const device = await newDevice();
  const createShaderModule = device.createShaderModule.bind(device);
  device.createShaderModule = ({ label, code }) => {
    const arrays = [...code.matchAll(/var<storage[^>]*> (\w+): array</g)].map(([, name]) => name);
    const guard = `var<private> trapped: bool;
      fn guard(index: u32, length: u32) -> u32 { trapped |= index >= length; return select(index, 0u, trapped); }`;
    return createShaderModule({ label, code: `${arrays.reduce(guardIndices, edit(code))}\n${guard}` });
  };
  return device;
}
