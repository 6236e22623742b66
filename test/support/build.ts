import { execSync } from 'node:child_process';

/** The command's tests run what users run, and the others import the generated modules. */
export default function build() {
  if (process.env.FIREFLY_IS_BUILT) return;
  execSync('npm run --silent build', { stdio: 'inherit' });
}
