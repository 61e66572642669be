// A dropped folder arrives as one item, which must be walked for its files.

/** A file or a folder, by either of the two interfaces that browsers have for them. */
interface Dropped {
  readonly name: string;
  read(): Promise<File | Dropped[]>;
}

interface HandleItem {
  getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
}

function fromEntry(entry: FileSystemEntry): Dropped {
  async function read(): Promise<File | Dropped[]> {
    if (entry.isFile) return new Promise((...settle) => (entry as FileSystemFileEntry).file(...settle));
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const entries: FileSystemEntry[] = [];
    // Chromium gives a hundred at a time.
    for (let count = -1; count < entries.length; ) {
      count = entries.length;
      entries.push(...(await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle))));
    }
    return entries.map(fromEntry);
  }
  return { name: entry.name, read };
}

function fromHandle(handle: FileSystemHandle): Dropped {
  async function read(): Promise<File | Dropped[]> {
    if (handle.kind === 'file') return (handle as FileSystemFileHandle).getFile();
    const children: Dropped[] = [];
    for await (const child of (handle as FileSystemDirectoryHandle).values())
      children.push(fromHandle(child));
    return children;
  }
  return { name: handle.name, read };
}

async function filesIn(items: readonly Dropped[], folder: string): Promise<File[]> {
  const sorted = items.toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const found = sorted.map(async ({ name, read }) => {
    const content = await read();
    return Array.isArray(content)
      ? filesIn(content, `${folder}${name}/`)
      : new File([content], folder + name, { type: content.type });
  });
  return (await Promise.all(found)).flat();
}

/** Every file that was dropped, those in folders named by their paths. It must be called during the event. */
export async function droppedFiles(data: DataTransfer): Promise<File[]> {
  const items: (DataTransferItem & HandleItem)[] = [...data.items].filter(({ kind }) => kind === 'file');
  const entries = items.flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return [...data.files];
  // In a page from disk Chromium reads no entry, but it does read handles, which other browsers lack.
  if (location.protocol !== 'file:' || !items[0].getAsFileSystemHandle)
    return filesIn(entries.map(fromEntry), '');
  const handles = await Promise.all(items.map((item) => item.getAsFileSystemHandle?.()));
  return filesIn(
    handles.flatMap((handle) => (handle ? fromHandle(handle) : [])),
    '',
  );
}
