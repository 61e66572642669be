import { CHROMIUM, FIREFOX } from '../../scripts/browser.js';
import { installMissing } from '../../scripts/programs.js';
import { TOOLS } from './tools.js';

/** Runs before any test. Two files that each ran apt would fight for its lock, or start a half-installed browser. */
export default function installTools({ config }) {
  installMissing(config.mode === 'quick' ? TOOLS : [...TOOLS, CHROMIUM, FIREFOX]);
}
