import type { JSX, Ref } from 'preact';
import { useMemo } from 'preact/hooks';
import { counted, formatCount, formatSize } from '../../core/limits.js';
import { download, openInTab } from '../browser/download.js';
import { BOM } from '../exact-text.js';
import { MOST_SHOWN } from '../limits.js';
import { type Draft, draftOf, startsLikeJson } from '../model/draft.js';
import { textIn, type ViewName } from '../model/preview.js';
import { capitalised } from '../model/wording.js';
import type { ArchiveListing, Media, Preview, Result } from '../protocol.js';
import { Button } from './controls.js';
import { DetailsCard } from './details-card.js';
import { Editor, type EditorHandle } from './editor.js';
import { FileCard } from './file-card.js';
import { ImageView, Player } from './media-view.js';
import { Rows } from './rows.js';
import { StartView } from './start-view.js';

interface PreviewProps {
  readonly preview: Preview;
  readonly view: ViewName;
  /** Absent while only the start is known. */
  readonly result?: Result;
  readonly isReady: boolean;
  /** The text keeps its place on the screen as long as this is the same. */
  readonly origin: object;
  readonly editor: Ref<EditorHandle>;
  /** The value as the user has typed it so far. */
  readonly typed?: Draft;
  /** Absent where the value cannot be typed over. */
  onType?(draft: Draft): void;
  onRefuse(): void;
  /** It is only the start of a value, and no result. */
  readonly isFragment?: boolean;
  readonly claimDepth?: number;
}

function BinaryCard({
  preview,
  result,
  isReady,
  isFragment,
  children,
}: PreviewProps & { children?: JSX.Element }): JSX.Element {
  return (
    <FileCard
      title={capitalised(preview.description ?? 'binary data')}
      detail={result ? formatSize(result.bytes.size) : isFragment ? 'Only its start' : 'Still being written…'}
    >
      {children ??
        (result && (
          <Button
            icon="download"
            look="outlined"
            isOff={!isReady}
            onClick={() => download(result.bytes, result.fileName)}
          >
            Save <bdi>{result.fileName}</bdi>
          </Button>
        ))}
    </FileCard>
  );
}

function MediaView({ media: { kind, blob }, ...props }: PreviewProps & { media: Media }): JSX.Element {
  const fallback = <BinaryCard {...props} />;
  if (kind === 'image') return <ImageView {...{ blob, fallback }} alt="What was decoded" />;
  if (kind !== 'pdf') return <Player {...{ blob, fallback, kind }} />;
  return (
    <BinaryCard {...props}>
      <Button icon="open" look="outlined" isOff={!props.isReady} onClick={() => openInTab(blob)}>
        Open the PDF
      </Button>
    </BinaryCard>
  );
}

function Entries({ entries, total }: ArchiveListing): JSX.Element {
  const rows = entries.map(({ name, size }, id) => ({ id, label: name, size }));
  const listed = entries.length < total ? `; the first ${formatCount(entries.length)} are listed` : '';
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it */}
      <section class="file-list" aria-label="Inside the archive" tabIndex={0}>
        <Rows label="Entries" rows={rows} />
      </section>
      <p class="aside">{`${counted(total, 'file')} inside${listed}`}</p>
    </>
  );
}

function WholeText(props: PreviewProps & { text: string }): JSX.Element {
  const { text, preview, view, origin, editor, typed, onType, onRefuse, isFragment, claimDepth } = props;
  const { charset = 'utf-8', hasBom = false } = preview.form ?? {};
  const decoded = useMemo(
    () => ({ ...draftOf({ text: hasBom ? BOM + text : text, charset }), origin }),
    [text, charset, hasBom, origin],
  );
  const draft = typed ?? decoded;
  const plain = preview.description ? 'text' : 'encoded';
  const kind = view === 'hex' ? 'hex' : view === 'outline' ? 'tree' : startsLikeJson(draft) ? 'json' : plain;
  return (
    <Editor
      {...{ draft, kind, onRefuse, claimDepth }}
      id={isFragment ? 'fragment' : 'output'}
      label={isFragment ? 'The start of the value' : 'Output'}
      handle={editor}
      onEdit={onType && (({ state }) => onType({ ...draft, editor: state }))}
    />
  );
}

export function PreviewView(props: PreviewProps): JSX.Element {
  const { preview, view, isReady, typed } = props;
  if (typed) return <WholeText {...props} text="" />;
  if (view === 'media' && preview.media) return <MediaView {...props} media={preview.media} />;
  if (view === 'archive' && preview.archive) return <Entries {...preview.archive} />;
  if (view === 'card' && preview.card) return <DetailsCard details={preview.card.details} />;
  const shown = textIn(preview, view);
  if (!shown) return <BinaryCard {...props} />;
  if (!shown.isCut) return <WholeText {...props} text={shown.text} />;
  return (
    <>
      <StartView text={shown.text} kind={view} />
      {isReady && (
        <p class="aside">
          Over {formatSize(MOST_SHOWN)}, so only the start is shown. Download gives all of it.
        </p>
      )}
    </>
  );
}
