export interface KnownType {
  readonly mediaType: string;
  /** For a person. */
  readonly description: string;
  /** The usual one first; no dots. */
  readonly extensions: readonly string[];
}

function known(mediaType: string, description: string, extensions: string): KnownType {
  return { mediaType, description, extensions: extensions.split(' ') };
}

const OFFICE = 'application/vnd.openxmlformats-officedocument';

export const BINARY = known('application/octet-stream', 'binary data', 'bin');
export const PLAIN_TEXT = known('text/plain', 'plain text', 'txt text env log');
export const JSON_TEXT = known('application/json', 'JSON', 'json');
export const NOTEBOOK = known('application/x-ipynb+json', 'Jupyter notebook', 'ipynb');
export const XML = known('application/xml', 'XML', 'xml');
export const SVG = known('image/svg+xml', 'SVG image', 'svg');
export const HTML = known('text/html', 'HTML', 'html htm');
export const DOCBOOK = known('application/docbook+xml', 'DocBook', 'dbk docbook');
export const PEM = known('application/x-pem-file', 'PEM text', 'pem crt cer key csr');
export const PDF = known('application/pdf', 'PDF document', 'pdf');
export const RTF = known('application/rtf', 'RTF document', 'rtf');
export const CERTIFICATE = known('application/pkix-cert', 'X.509 certificate', 'cer');
export const WORD = known(`${OFFICE}.wordprocessingml.document`, 'Word document', 'docx');
export const EXCEL = known(`${OFFICE}.spreadsheetml.sheet`, 'Excel workbook', 'xlsx');
export const POWERPOINT = known(`${OFFICE}.presentationml.presentation`, 'PowerPoint presentation', 'pptx');

/** Text formats. Their extensions overrule the `mime` package, which lacks some and takes `.ts` for video. */
export const TEXT_TYPES: readonly KnownType[] = [
  ...[PLAIN_TEXT, JSON_TEXT, NOTEBOOK, XML, SVG, HTML, DOCBOOK, PEM],
  known('text/css', 'CSS', 'css'),
  known('text/csv', 'CSV', 'csv'),
  known('text/markdown', 'Markdown', 'md markdown mdown mkd'),
  known('text/asciidoc', 'AsciiDoc', 'adoc asciidoc'),
  known('text/x-textile', 'Textile', 'textile'),
  known('text/x-rst', 'reStructuredText', 'rst rest'),
  known('application/yaml', 'YAML', 'yaml yml'),
  known('application/jsonl', 'JSON Lines', 'jsonl ndjson'),
  known('text/javascript', 'JavaScript', 'js mjs cjs'),
  known('text/x-typescript', 'TypeScript', 'ts tsx mts cts'),
  known('text/x-python', 'Python', 'py'),
  known('text/x-rust', 'Rust', 'rs'),
];

const ALL = [
  ...[...TEXT_TYPES, BINARY, PDF, RTF, CERTIFICATE, WORD, EXCEL, POWERPOINT],
  known('application/epub+zip', 'EPUB book', 'epub'),
  known('application/zip', 'ZIP archive', 'zip'),
  known('application/gzip', 'gzip data', 'gz'),
  known('image/jpeg', 'JPEG image', 'jpg'),
];

/** Describes a type that one of the libraries has found. */
export function typeOf(mediaType: string, extension: string): KnownType {
  const kind = /^(?:image|audio|video|font|text)(?=\/)/.exec(mediaType)?.[0] ?? 'file';
  return (
    ALL.find((type) => type.mediaType === mediaType) ??
    known(mediaType, `${extension.toUpperCase()} ${kind}`, extension)
  );
}

export function isTextType(mediaType: string): boolean {
  const pattern =
    /^(?:text|message)\/|[/+](?:json5?|xml|yaml|toml|sql|javascript|ecmascript|x-sh|x-tex|x-latex|x-subrip|postscript)$/;
  return pattern.test(mediaType) || TEXT_TYPES.some((type) => type.mediaType === mediaType);
}
