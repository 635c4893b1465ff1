import { join } from 'node:path';
import { installPackages } from './install-packages';

/** Installs before the tests start, so that those that run side by side do not each do it. */
export default function install() {
  for (const folder of [__dirname, join(__dirname, 'tools')]) installPackages(folder);
}
