/** Writes the modules that carry the shaders, the worker's program and the version, so that no file is read at run time. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { buildSync, transformSync } from 'esbuild';

/** An object literal with an expression for each shader of some folders. */
function literalOf(folders: string[], expressionOf: (source: string) => string): string {
  const entries = folders
    .flatMap((folder) => readdirSync(`shaders/${folder}`).map((file) => `shaders/${folder}/${file}`))
    .filter((path) => path.endsWith('.wgsl'))
    .sort()
    .map((path) => `${basename(path, '.wgsl')}: ${expressionOf(readFileSync(path, 'utf8'))}`);
  return `{\n${entries.join(',\n')}\n}`;
}

/** Without comments and indents, which would be a third of a bundle's shaders. */
const quoted = (source: string) => JSON.stringify(source.replace(/^ *(\/\/.*)?\n|^ +/gm, ''));

/** Includes are joined at run time, so that a bundle holds each once. */
function withIncludes(source: string): string {
  const includes = /^\/\/ include: (.*)$/m.exec(source)?.[1].split(' ') ?? [];
  return `[${[...includes.map((name) => `INCLUDES.${name}`), quoted(source)].join(', ')}].join('\\n')`;
}

function writeConstant(path: string, name: string, value: string): void {
  writeFileSync(path, `// Made by scripts/generate.ts.\nexport const ${name}: string = ${JSON.stringify(value)};\n`);
}

const kernels = ['firefly', 'by-loads', 'proof', 'tuning'].map(
  (name) => `'${name}': ${literalOf([name], withIncludes)}`,
);
writeFileSync(
  'src/gpu/shaders.generated.ts',
  `// Made by scripts/generate.ts.
const INCLUDES = ${literalOf(['include', 'firefly/include', 'by-loads/include'], quoted)};
export const SHADERS = {\n${kernels.join(',\n')}\n};\n`,
);

const worker = buildSync({
  entryPoints: ['src/cpu/worker.ts'],
  bundle: true,
  // Shorter bytecode lets V8 inline more of the local search.
  minifySyntax: true,
  format: 'iife',
  globalName: 'fireflyWorker',
  target: 'es2022',
  // Fields that start as undefined would make V8 box every integer in them.
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  write: false,
});
// esbuild turns top-level constants into variables, which V8 cannot fold. That costs the local search a fifth.
// All become constants again, so the worker's modules can have no top-level `let`.
const workerSource = worker.outputFiles[0].text.replace(/^ {2}var (\w+ =)/gm, '  const $1');
writeConstant(
  'src/cpu/worker.generated.ts',
  'WORKER_SOURCE',
  // It is text, which no bundler can shorten. For a profile with names, run on one thread.
  transformSync(workerSource, { minifyWhitespace: true, minifyIdentifiers: true }).code,
);

writeConstant('src/version.generated.ts', 'VERSION', JSON.parse(readFileSync('package.json', 'utf8')).version);
