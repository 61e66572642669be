import { findProgram, tool } from '../../scripts/programs.js';

/** Each tool that a test runs, with its Debian package. Those that no Debian lacks, such as bash, are left out. */
const PACKAGES = {
  getfacl: 'acl',
  getfattr: 'attr',
  git: 'git',
  openssl: 'openssl',
  protoc: 'protobuf-compiler',
  'ssh-keygen': 'openssh-client',
};

export const TOOLS = Object.entries(PACKAGES).map(([name, debianPackage]) => tool(name, debianPackage));

/** Throws, and says what to install, if the tool is missing. */
export const pathOfTool = (name) => findProgram(tool(name, PACKAGES[name]));
