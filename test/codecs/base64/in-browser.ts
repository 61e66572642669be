import { BACK_ENDS } from './back-ends.js';
import { CHECKS } from './suite.js';

export function run() {
  const backEnd = BACK_ENDS['Uint8Array methods']();
  const passed = [];
  for (const [name, check] of Object.entries(CHECKS)) {
    check(backEnd);
    passed.push(name);
  }
  return { passed, hasRun: backEnd.hasRun() };
}
