import { messageOf } from '../problem/errors.js';
import { DeviceFailure } from '../search/backend.js';
import { type Binding, bindingsOf } from './reflection.js';

export interface Pipeline {
  pipeline: GPUComputePipeline;
  layout: GPUBindGroupLayout;
  bindings: Binding[];
}

const COMPUTE_STAGE = 4;
const caches = new WeakMap<GPUDevice, Map<string, Promise<Pipeline>>>();

async function compile(device: GPUDevice, label: string, code: string, constants: Record<string, number>) {
  const bindings = bindingsOf(code);
  device.pushErrorScope('validation');
  const layout = device.createBindGroupLayout({
    entries: bindings.map(({ binding, type }) => ({ binding, visibility: COMPUTE_STAGE, buffer: { type } })),
  });
  const descriptor = {
    label,
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
    compute: { module: device.createShaderModule({ label, code }), constants },
  };
  const error = await device.popErrorScope();
  if (error) throw new Error(error.message);
  return { pipeline: await device.createComputePipelineAsync(descriptor), layout, bindings };
}

/** Compiles once per device: a caller may make many runs on its own. */
export function pipelineFor(device: GPUDevice, label: string, code: string, constants: Record<string, number>) {
  const cache = caches.get(device) ?? new Map<string, Promise<Pipeline>>();
  caches.set(device, cache);
  const key = `${label} ${JSON.stringify(constants)}`;
  const pipeline =
    cache.get(key) ??
    compile(device, label, code, constants).catch((error: unknown) => {
      cache.delete(key);
      // Drivers may turn down valid WGSL, with any reason or none.
      throw new DeviceFailure(`the shader ${label} did not compile (${messageOf(error).trim().split('\n')[0]})`);
    });
  cache.set(key, pipeline);
  return pipeline;
}
