import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { build } from 'rolldown';

const FOLDER = 'editors/vscode';

export const VSIX = 'dist/sextet.vsix';

const CONTENT_TYPES = {
  cjs: 'application/javascript',
  json: 'application/json',
  md: 'text/markdown',
  txt: 'text/plain',
  vsixmanifest: 'text/xml',
};

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

/** The licence of each package that has a module in the bundle. */
function noticesFor(moduleIds: readonly string[]): string {
  const folders = new Set(
    moduleIds.map((id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0]),
  );
  const notices = [...folders].flatMap((folder) => {
    if (!folder) return [];
    const { name, version, license } = readJson(join(folder, 'package.json'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
  return notices.sort().join('\n\n');
}

function vsixManifestOf({
  name,
  version,
  publisher,
  displayName,
  description,
  engines,
}: ReturnType<typeof readJson>): string {
  return `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Description>${description}</Description>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/></Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/README.md" Addressable="true"/>
  </Assets>
</PackageManifest>
`;
}

/**
 * Packs the extension, with the server and every library inside. A VSIX is a ZIP with two small XML files. `vsce`
 * would write the same, but it needs Node 22, and every install from git would have to fetch it.
 */
export async function buildExtension(): Promise<void> {
  const { output } = await build({
    input: [`${FOLDER}/extension.ts`, `${FOLDER}/server.ts`],
    platform: 'node',
    external: ['vscode'],
    write: false,
    // The command loads some modules late that the server needs at once.
    checks: { ineffectiveDynamicImport: false },
    output: { format: 'cjs', minify: true, entryFileNames: '[name].cjs', chunkFileNames: 'parts/[name].cjs' },
  });
  const chunks = output.filter((file) => file.type === 'chunk');
  const manifest = {
    ...readJson(`${FOLDER}/package.json`),
    version: readJson('package.json').version,
    type: undefined,
  };
  const types = Object.entries(CONTENT_TYPES).map(
    ([end, type]) => `<Default Extension=".${end}" ContentType="${type}"/>`,
  );
  const files: Record<string, string> = {
    '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types.join('')}</Types>`,
    'extension.vsixmanifest': vsixManifestOf(manifest),
    'extension/package.json': JSON.stringify(manifest, null, 2),
    'extension/README.md': readFileSync(`${FOLDER}/README.md`, 'utf8'),
    'extension/LICENSE.txt': readFileSync('LICENSE', 'utf8'),
    'extension/ThirdPartyNotices.txt': noticesFor(chunks.flatMap(({ moduleIds }) => moduleIds)),
    ...Object.fromEntries(chunks.map(({ fileName, code }) => [`extension/${fileName}`, code])),
  };
  writeFileSync(
    VSIX,
    zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)]))),
  );
}
