import { vi } from 'vitest';

// Test files share a process, but no state of the source. A kernel that one file loaded would otherwise take over the
// small inputs of the next, and which code a test runs would depend on the order of the files.
vi.resetModules();
