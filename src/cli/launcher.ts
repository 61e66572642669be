import { launch } from './chunk-script.js';

// Compiling the command takes longer than a small job does, and Node 20 keeps no compile cache. This loads the
// bundle's files with the bytecode that the build saved, if it was built by this version of Node.

launch(__dirname, require);
