import { existsSync } from 'node:fs';

export const NO_DRIVER = { VK_ICD_FILENAMES: '/nonexistent', FIREFLY_DAWN_FLAGS: 'backend=vulkan' };
export const LLVMPIPE = {
  EGL_PLATFORM: 'surfaceless',
  LIBGL_ALWAYS_SOFTWARE: '1',
  FIREFLY_DAWN_FLAGS: 'backend=opengles',
  EXPECTED_ADAPTER: 'llvmpipe',
};

const SWIFTSHADER = '/usr/lib/chromium/vk_swiftshader_icd.json';

/** From Debian's `chromium-common`. Without it, the machine's own adapter. */
export const swiftShader = () =>
  existsSync(SWIFTSHADER)
    ? { VK_ICD_FILENAMES: SWIFTSHADER, FIREFLY_DAWN_FLAGS: 'backend=vulkan', EXPECTED_ADAPTER: 'swiftshader' }
    : {};
